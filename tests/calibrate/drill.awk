# Reads lines of: set steps method quantity value error status, where the true value is 1.

{
    key = $1 "\t" $2 "\t" $3
    if (!runs[key]++)
        order[++rows] = key
    miss = $5 == "nan" ? 1 : $5 - 1
    sum[key] += miss
    squares[key] += miss ^ 2
    if ($7 == "ok") {
        good[key]++
        z_squares[key] += (miss / $6) ^ 2
        wrong[key] += miss ^ 2 > 9 * $6 ^ 2
    }
}

# The bounds on rms are STACIE's for the ACID test, and the plateau's for the tails.
function verdict(key, rms, ok, z, far) {
    if (key == "acid\t4096\tspectrum" || key == "acid\t65536\tspectrum")
        return rms <= (key ~ /4096/ ? 9.3 : 2.6) && ok >= 90 && z >= 0.7 && z <= 1.15 ? "ok" : "FAIL"
    if (key == "power\t65536\tspectrum" || key == "slow\t65536\tspectrum")
        return rms <= (key ~ /power/ ? 10.8 : 7.5) && ok >= 50 && far <= 10 ? "ok" : "FAIL"
    return "-"
}

END {
    print "set\tsteps\tmethod\trms%\tbias%\tok%\trms_z\twrong%\tverdict"
    for (i = 1; i <= rows; i++) {
        key = order[i]
        n = good[key] ? good[key] : 1
        rms = 100 * sqrt(squares[key] / runs[key])
        ok = 100 * good[key] / runs[key]
        z = sqrt(z_squares[key] / n)
        far = 100 * wrong[key] / n
        word = verdict(key, rms, ok, z, far)
        failed += word == "FAIL"
        printf "%s\t%.2f\t%+.1f\t%.0f\t%.2f\t%.1f\t%s\n", key, rms, 100 * sum[key] / runs[key], ok, z, far, word
    }
    exit failed || !rows
}
