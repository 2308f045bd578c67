# The tables of a report, as HTML.

function escape(text) {
    gsub(/&/, "\\&amp;", text)
    gsub(/</, "\\&lt;", text)
    gsub(/>/, "\\&gt;", text)
    gsub(/"/, "\\&quot;", text)
    return text
}

function symbol(name,    known, k) {
    split("p <i>p</i> c_s <i>c</i><sub>s</sub> c_p <i>c</i><sub>p</sub> gamma <i>γ</i> " \
          "chi_T <i>χ</i><sub>T</sub> S0 <i>S</i>(0) eta <i>η</i> zeta <i>ζ</i> " \
          "D <i>D</i> eta_l <i>η</i><sub>ℓ</sub> kappa <i>κ</i> Gamma Γ D_T <i>D</i><sub>T</sub>", known, " ")
    for (k = 1; k in known; k += 2)
        if (known[k] == name)
            return known[k + 1]
    return escape(name)
}

# The decimals that show this many digits of x > 0.
function decimals(x, digits,    parts) {
    split(sprintf("%." digits - 1 "e", x), parts, "e")
    return digits - 1 > parts[2] + 0 ? digits - 1 - parts[2] : 0
}

function fixed(x, places) {
    return sprintf("%." places "f", x)
}

# 0.1955(12), with the error in the last two digits.
function measured(value, error,    places) {
    if (!is_number(value))
        return "nan"
    if (number_or(error, 0) <= 0)
        return fixed(value, decimals(abs(value), 6))
    places = decimals(error, 2)
    return fixed(value, places) "(" fixed(error * 10 ^ places, 0) ")"
}

function signed(x, places,    text) {
    text = fixed(abs(x), places)
    return (text + 0 == 0 ? "" : x < 0 ? "−" : "+") text
}

function percent(value, reference,    x) {
    if (!is_number(value) || !number_or(reference, 0))
        return ""
    x = 100 * (value / reference - 1)
    return signed(x, abs(x) < 0.01 ? 3 : decimals(abs(x), 2)) "%"
}

function tag(name, text, attributes) {
    return "<" name (attributes ? " " attributes : "") ">" text "</" name ">"
}

function key_cells(table, r) {
    if (table[r, "row"] == "nan")
        return tag("th", escape(table[r, "density"]))
    if (!is_number(table[r, "row"]))
        return tag("th", table[r, "row"] == "limit" ? "<i>q</i> → 0" : escape(table[r, "row"]),
                   "colspan=2")
    return tag("th", fixed(table[r, "q"], 3)) tag("th", escape(table[r, "paper_q"]))
}

# The status that the quantities of a row share, or "".
function shared_status(table, first, width,    r) {
    for (r = first + 1; r < first + width; r++)
        if (table[r, "status"] != table[first, "status"])
            return ""
    return table[first, "status"]
}

function compared_cells(table, r, status,    verdict, error, ours) {
    verdict = table[r, "verdict"]
    error = is_number(table[r, "paper_err"]) ? " ± " table[r, "paper_err"] : ""
    ours = measured(table[r, "ours"], table[r, "ours_err"])
    if (verdict == "undetermined" && is_number(ours)) # a value with no error
        ours = fixed(ours, decimals(abs(ours), 3)) "(?)"
    return tag("td", ours (status == "ok" ? "" : tag("small", escape(status))), "class=first") \
           tag("td", escape(table[r, "paper"] error)) \
           tag("td", percent(table[r, "ours"], table[r, "paper"]) \
                     (verdict == "beyond-both" ? " ‡" : verdict == "beyond-ours" ? " †" : ""),
               "class=\"" escape(verdict) "\"")
}

function largest_error(table, rows, first, width,    r, most) {
    for (r = first; r <= rows; r += width)
        if (number_or(table[r, "ours"], 0) && is_number(table[r, "ours_err"]) &&
            table[r, "ours_err"] / abs(table[r, "ours"]) > most + 0)
            most = table[r, "ours_err"] / abs(table[r, "ours"])
    return most ? "errors up to " fixed(100 * most, decimals(100 * most, 2)) "%" : ""
}

# An output of compare.awk, with its quantities side by side.
function print_comparison(path,    table, rows, width, poles, top, bottom, foot, errors, shared, r) {
    rows = read_table(path, table)
    for (width = 1; width < rows && table[width + 1, "quantity"] != table[1, "quantity"]; width++)
        continue
    poles = table[1, "row"] != "nan"
    top = poles ? tag("th", "<i>q</i>", "colspan=2") : tag("th", "<i>n</i>", "rowspan=2")
    bottom = poles ? tag("th", "ours") tag("th", "paper") : ""
    for (r = 1; r <= width; r++) {
        top = top tag("th", symbol(table[r, "quantity"]), "colspan=3 class=group")
        bottom = bottom tag("th", "ours", "class=first") tag("th", "paper") tag("th", "difference")
        errors = poles ? "" : largest_error(table, rows, r, width)
        foot = foot (errors ? tag("td", errors, "colspan=3 class=group") : "")
    }
    print "<div class=wide><table>" tag("thead", tag("tr", top) tag("tr", bottom))
    for (r = 1; r <= rows; r++) {
        if ((r - 1) % width == 0) {
            shared = shared_status(table, r, width)
            print "<tr>" key_cells(table, r)
        }
        print compared_cells(table, r, shared ? "ok" : table[r, "status"])
        if (r % width == 0 && shared && shared != "ok")
            print tag("td", tag("small", escape(shared)), "class=text")
    }
    print (foot ? tag("tfoot", "<tr><td>" foot) : "") "</table></div>"
}

# Where a quantity differs beyond all errors, and by how much.
function differences(table, rows, name,    r, places, ratio, least, most) {
    for (r = 1; r <= rows; r++) {
        if (table[r, "quantity"] != name || table[r, "verdict"] != "beyond-both")
            continue
        ratio = table[r, "ours"] / table[r, "paper"]
        least = places == "" || ratio < least ? ratio : least
        most = places == "" || ratio > most ? ratio : most
        places = (places != "" ? places ", " : table[r, "row"] == "nan" ? "<i>n</i> = " : "row ") \
                 escape(table[r, table[r, "row"] == "nan" ? "density" : "row"])
    }
    return places == "" ? "" : tag("div", symbol(name) " by " percent(least, 1) \
                                          (most > least ? " to " percent(most, 1) : "") " at " places)
}

# One row of the summary: how many numbers have each verdict.
function print_verdicts(path, title,    table, rows, r, seen, listed, list) {
    rows = read_table(path, table)
    for (r = 1; r <= rows; r++) {
        seen[table[r, "verdict"]]++
        if (!listed[table[r, "quantity"]]++)
            list = list differences(table, rows, table[r, "quantity"])
    }
    print tag("tr", tag("th", title, "class=text") tag("td", seen["agrees"] + 0) \
                    tag("td", seen["beyond-ours"] + 0) tag("td", seen["beyond-both"] + 0) \
                    tag("td", seen["undetermined"] + 0) tag("td", list, "class=list"))
}

# The rows of a result of hs-extrap --compare.
function print_routes(path,    table, rows, r, z) {
    rows = read_table(path, table)
    for (r = 1; r <= rows; r++) {
        if (table[r, "quantity"] == "nu")
            continue
        z = table[r, "z"]
        print tag("tr", tag("th", r > 1 ? "" : escape(table["header", "density"])) \
            tag("th", symbol(table[r, "quantity"])) \
            tag("td", is_number(table[r, "q_min"]) ? fixed(table[r, "q_min"], 3) : "") \
            tag("td", measured(table[r, "value"], table[r, "value_err"])) \
            tag("td", measured(table[r, "helfand"], table[r, "helfand_err"])) \
            tag("td", percent(table[r, "value"], table[r, "helfand"])) \
            tag("td", is_number(z) ? signed(z, 1) : "",
                abs(number_or(z, 0)) > 3 ? "class=beyond-both" : "") \
            tag("td", escape(table[r, "status"]), "class=text"), r > 1 ? "" : "class=start")
    }
}

# The rows of a result of hs-helfand.
function print_transport(path,    table, rows, r, names, k, cells) {
    rows = read_table(path, table)
    split("p eta zeta kappa D", names, " ")
    for (r = 1; r <= rows; r++) {
        cells = tag("th", r > 1 ? "" : escape(table[r, "density"])) \
                tag("th", escape(table[r, "particles"]))
        for (k = 1; k in names; k++)
            cells = cells tag("td", measured(table[r, names[k]], table[r, names[k] "_err"]))
        print tag("tr", cells tag("td", escape(table[r, "status"]), "class=text"),
                  r > 1 ? "" : "class=start")
    }
}

# A result of hs-extrap --size, as one such row.
function print_infinite(path,    table, rows, r, cells, status) {
    rows = read_table(path, table)
    cells = tag("th", escape(table["header", "density"])) tag("th", "∞")
    for (r = 1; r <= rows; r++) {
        cells = cells tag("td", measured(table[r, "value"], table[r, "value_err"]))
        if (table[r, "status"] != "ok")
            status = status " " symbol(table[r, "quantity"]) ": " escape(table[r, "status"])
    }
    print tag("tr", cells tag("td", status ? status : "ok", "class=text"), "class=start")
}
