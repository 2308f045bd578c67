# Reads text results and plain tables for the other awk programs here. Cells stay text, so that the
# digits of a published number survive, and no awk is asked what "nan" means.

function fail(message) {
    print "make: " message >"/dev/stderr"
    exit 1
}

# Fills table[ROW, COLUMN], and table["header", KEY]. Returns the number of rows.
function read_table(path, table,    line, got, names, cells, width, rows, c) {
    split("", table)
    while ((got = getline line <path) > 0) {
        if (line ~ /^#: /) {
            split(substr(line, 4), cells, "\t")
            table["header", cells[1]] = cells[2]
        } else if (line !~ /^#/ && !width) {
            width = split(line, names, "\t")
        } else if (line !~ /^#/) {
            if (split(line, cells, "\t") != width)
                fail(path ": row " rows + 1 " does not have " width " cells")
            rows++
            for (c = 1; c <= width; c++)
                table[rows, names[c]] = cells[c]
        }
    }
    close(path)
    if (got < 0 || !rows)
        fail(path " is missing, or has no rows")
    return rows
}

function is_number(text) {
    return text ~ /^[-+]?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?$/
}

function number_or(text, otherwise) {
    return is_number(text) ? text + 0 : otherwise
}

function abs(x) {
    return x < 0 ? -x : x
}
