# shellcheck shell=bash
# Each function reads a result, and writes lines of: LABEL quantity value error status.

# first_row LABEL 'COLUMN...': a column's own status counts, where it has one.
first_row() {
    awk -F'\t' -v label="$1" -v names="$2" '
        /^#/ { next }
        ++row == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        row == 2 {
            count = split(names, name, " ")
            for (i = 1; i <= count; i++) {
                status = (name[i] "_status") in at ? name[i] "_status" : "status"
                print label, name[i], $at[name[i]], $at[name[i] "_err"], $at[status]
            }
        }'
}

# limits LABEL COLUMN 'QUANTITY...': those rows of hs-extrap, with the value in that column.
limits() {
    awk -F'\t' -v label="$1" -v value="$2" -v names=" $3 " '
        /^#/ { next }
        ++row == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        index(names, " " $1 " ") { print label, $1, $at[value], $at[value "_err"], $at["status"] }'
}
