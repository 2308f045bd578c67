# Usage: awk -f results.awk -f compare.awk -v names='NAME...' [-v suffix=S] [-v density=D] \
#            PUBLISHED OURS...
# Sets the rows of our results, in order, beside those of the paper. The paper's column is NAME with
# the suffix, and so is ours if there is one. A result of hs-extrap counts as one row, or with
# --compare as two. The verdict allows for the rounding of the paper's number:
#
#   agrees        within 3 of our errors
#   beyond-ours   not so
#   beyond-both   nor within 3 of our error and the paper's, added in quadrature
#   undetermined  our data give no value, or no error

function keep(name, value, error, status) {
    ours[count, name] = value
    ours[count, name "_err"] = error
    ours[count, name "_status"] = status
}

function add_limits(table, rows, column,    r) {
    ours[++count, "density"] = table["header", "density"]
    ours[count, "q"] = 0
    for (r = 1; r <= rows; r++)
        keep(table[r, "quantity"], table[r, column], table[r, column "_err"],
             column == "value" ? table[r, "status"] : "ok")
}

function add_row(table, r,    k, name, column) {
    ours[++count, "density"] = table[r, "density"] ? table[r, "density"] : table["header", "density"]
    ours[count, "q"] = table[r, "q"]
    for (k = 1; k in wanted; k++) {
        name = wanted[k]
        column = (r, name suffix) in table ? name suffix : name
        if (!((r, column) in table))
            fail("our result has no column " column)
        keep(name, table[r, column], suffix ? "" : table[r, column "_err"],
             suffix ? "ok" : table[r, "status"])
    }
}

function add_file(path,    table, rows, r) {
    rows = read_table(path, table)
    if ((1, "quantity") in table) {
        add_limits(table, rows, "value")
        if ((1, "helfand") in table)
            add_limits(table, rows, "helfand")
    } else {
        for (r = 1; r <= rows; r++)
            add_row(table, r)
    }
}

function half_last_digit(text) {
    return 0.5 / 10 ^ (index(text, ".") ? length(text) - index(text, ".") : 0)
}

# An error of "" is that of a formula.
function verdict(value, error, theirs, their_error,    excess) {
    if (!is_number(value) || (error != "" && !is_number(error)))
        return "undetermined"
    excess = abs(value - theirs) - half_last_digit(theirs)
    if (excess <= 3 * error)
        return "agrees"
    if (is_number(their_error) && excess > 3 * sqrt(error ^ 2 + their_error ^ 2))
        return "beyond-both"
    return "beyond-ours"
}

function cell(text) {
    return text == "" ? "nan" : text
}

function compare(r, at, name,    value, error, theirs, their_error) {
    if (!((r, name suffix) in paper))
        fail(ARGV[1] " has no column " name suffix)
    value = ours[at, name]
    error = ours[at, name "_err"]
    theirs = paper[r, name suffix]
    their_error = paper[r, name suffix "_err"]
    print paper[r, "density"], cell(paper[r, "row"]), cell(ours[at, "q"]), cell(paper[r, "q"]), name,
          cell(value), cell(error), cell(ours[at, name "_status"]), theirs, cell(their_error),
          is_number(value) ? value - theirs : "nan", verdict(value, error, theirs, their_error)
}

BEGIN {
    OFS = "\t"
    split(names, wanted, " ")
    rows = read_table(ARGV[1], paper)
    for (i = 2; i < ARGC; i++)
        add_file(ARGV[i])
    print "density", "row", "q", "paper_q", "quantity", "ours", "ours_err", "status", "paper",
          "paper_err", "difference", "verdict"
    for (r = 1; r <= rows; r++) {
        if (density != "" && paper[r, "density"] + 0 != density + 0)
            continue
        if (abs(ours[++at, "density"] - paper[r, "density"]) > 1e-6)
            fail("our row " at " is missing, or not at the paper's density, " paper[r, "density"])
        for (k = 1; k in wanted; k++)
            compare(r, at, wanted[k])
    }
    if (at != count)
        fail("we have " count " rows, and the paper " at + 0)
}
