/* Runs gnuplot, with no shell between, and delivers its picture whole or not at all. */
#ifndef HS_PLOT_GNUPLOT_H
#define HS_PLOT_GNUPLOT_H

#include "plot/script.h"

/* The format that a file's ending names. A NULL path is the terminal. */
bool hs_picture_format_of(const char *path, hs_picture_format *format);

/* Fails if gnuplot is missing or the file cannot be made. For use before the input is awaited,
 * which may take hours. */
bool hs_gnuplot_check(const char *path);

/* Draws into the file, which is replaced only on success; or with a NULL path on standard output.
 */
bool hs_gnuplot_draw(const hs_figure *figure, const hs_page *page, const char *path);

#endif
