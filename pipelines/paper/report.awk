# Usage: awk -v scale=S -f results.awk -f tables.awk -f report.awk TEMPLATE
# Copies a page, and fills in its lines that start with @:
#
#   @style                  report.css
#   @scale                  a warning, if the runs are not of the full length
#   @figure NAME CAPTION    NAME.svg, with the commands that made it
#   @table NAME CAPTION     NAME.tsv, from compare.awk, likewise
#   @verdicts               a row for each @table of the page
#   @routes FILE...         a route beside the Helfand one, from results of hs-extrap --compare
#   @infinite FILE...       results of hs-extrap --size
#   @transport FILE...      results of hs-helfand

function contents(path,    line, got, text) {
    while ((got = getline line <path) > 0)
        text = text line "\n"
    close(path)
    if (got < 0)
        fail(path " is missing")
    return text
}

# The last command is in view, and all that came before it a click away.
function print_commands(target,    text, lines, last) {
    text = contents("steps/" target)
    for (last = split(text, lines, "\n") - 1; lines[last] ~ /^#/; last--)
        continue
    print tag("details", tag("summary", tag("code", escape(lines[last]))) tag("pre", escape(text)))
}

# "table-5b" is "Table 5b", and "routes" has no title.
function title(name) {
    return sub(/-/, " ", name) ? toupper(substr(name, 1, 1)) escape(substr(name, 2)) : ""
}

function text_of(line) {
    sub(/^[^ ]+ [^ ]+ /, "", line)
    return line
}

function caption(line,    words, file) {
    split(line, words, " ")
    file = words[1] == "@table" ? "tsv" : "pdf"
    return tag("figcaption", (title(words[2]) ? tag("b", title(words[2]) ". ") : "") text_of(line) \
                             " " tag("a", file, "href=\"" escape(words[2]) "." file "\""))
}

function print_all_verdicts(    lines, count, k, words) {
    print "<div class=wide><table><thead><tr><th><th>agree<th>†<th>‡<th>no value or error"
    print "<th class=text>those marked ‡</thead>"
    count = split(contents(FILENAME), lines, "\n")
    for (k = 1; k <= count; k++)
        if (split(lines[k], words, " ") && words[1] == "@table")
            print_verdicts(words[2] ".tsv", tag("a", title(words[2]), "href=\"#" words[2] "\"") \
                                            " " text_of(lines[k]))
    print "</table></div>"
}

!/^@/ { print; next }

$1 == "@style" { print tag("style", contents("rules/report.css")); next }

$1 == "@scale" {
    if (scale + 0 != 1)
        print tag("p", "SCALE=" escape(scale) ": the runs have that share of their usual length.",
                  "class=warning")
    next
}

$1 == "@figure" {
    print "<figure id=\"" escape($2) "\"><img src=\"" escape($2) ".svg\" alt=\"" escape($2) "\">"
    print caption($0)
    print_commands($2 ".svg")
    print "</figure>"
    next
}

$1 == "@table" {
    print "<figure id=\"" escape($2) "\">" caption($0)
    print_comparison($2 ".tsv")
    print_commands($2 ".tsv")
    print "</figure>"
    next
}

$1 == "@verdicts" { print_all_verdicts(); next }

$1 == "@routes" || $1 == "@infinite" || $1 == "@transport" {
    print "<div class=wide><table><thead><tr><th><i>n</i>"
    if ($1 == "@routes")
        print "<th><th>least <i>q</i><th><i>q</i> → 0<th>Helfand<th>difference<th>in errors"
    else
        print "<th><i>N</i><th>" symbol("p") "<th>" symbol("eta") "<th>" symbol("zeta") \
              "<th>" symbol("kappa") "<th>" symbol("D")
    print "<th class=text>status</thead>"
    for (i = 2; i <= NF; i++) {
        if ($1 == "@routes")
            print_routes($i)
        else if ($1 == "@infinite")
            print_infinite($i)
        else
            print_transport($i)
    }
    print "</table></div>"
    for (i = 2; i <= NF; i++)
        print_commands($i)
    next
}

{ fail(FILENAME ":" FNR ": there is no " $1) }
