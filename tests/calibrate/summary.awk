# Reads lines of: length density time route quantity value error status. The length is "pooled"
# for the reference, and otherwise "full" or "short". Only runs whose status vouches for
# their values are judged.

function abs(x) { return x < 0 ? -x : x }

$1 == "pooled" { reference[$2, $4, $5] = $6; next }

{
    key = $2 "\t" $3 "\t" $4 "\t" $5
    if (!runs[key]++) {
        order[++rows] = key
        short[key] = $1 == "short"
        limit[key] = $4 ~ /q=0/
        truth[key] = reference[$2, $4, $5]
    }
    if (($8 == "ok" || $8 == "propagating") && $6 != "nan" && $7 != "nan") {
        miss = $6 - truth[key]
        good[key]++
        sum[key] += miss
        squares[key] += miss ^ 2
        quoted[key] += $7 ^ 2
        far[key] += abs(miss) > 3 * $7
    }
}

# A full run must have the right error. A short one may be flagged, or have a larger one. So may
# a limit, whose error is meant to hold its bias too.
function verdict(key, ratio, bias) {
    if ((short[key] || limit[key]) && good[key] < runs[key] / 5)
        return "flagged"
    if (limit[key])
        return truth[key] != "nan" && sqrt(ratio ^ 2 + bias ^ 2) <= 1.25 ? "ok" : "FAIL"
    if (truth[key] == "nan" || good[key] < (short[key] ? 2 : 0.8 * runs[key]))
        return "FAIL"
    return (ratio >= 0.8 || short[key]) && ratio <= 1.25 && abs(bias) < 0.5 ? "ok" : "FAIL"
}

END {
    print "density\ttime\troute\tquantity\tpooled\tok\terror%\tratio\tbias\tover3\tverdict"
    for (i = 1; i <= rows; i++) {
        key = order[i]
        n = good[key]
        figures = "-\t-\t-\t-"
        if (n >= 2 && truth[key] != "nan") {
            error = sqrt(quoted[key] / n)
            ratio = sqrt((squares[key] - sum[key] ^ 2 / n) / (n - 1)) / error
            bias = sum[key] / n / error
            figures = sprintf("%.2g\t%.2f\t%+.2f\t%d", 100 * error / truth[key], ratio, bias, far[key])
        }
        word = verdict(key, ratio, bias)
        failed += word == "FAIL"
        printf "%s\t%.5g\t%d/%d\t%s\t%s\n", key, truth[key], n, runs[key], figures, word
    }
    exit failed || !rows
}
