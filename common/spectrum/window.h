/* Lag windows. Each is a sum of cosines, w(t) = sum of a[j] cos(j pi t / T) for |t| <= T, so that
 * on the grid of the transform it only mixes neighbouring frequencies, and a fit can undo it. */
#ifndef HS_SPECTRUM_WINDOW_H
#define HS_SPECTRUM_WINDOW_H

typedef enum { HS_NO_WINDOW, HS_HANN, HS_HAMMING, HS_BLACKMAN, HS_WINDOWS } hs_window;
enum { HS_WINDOW_TERMS = 3 };

extern const char *const hs_window_names[HS_WINDOWS + 1]; /* ends with NULL */
extern const double hs_window_terms[HS_WINDOWS][HS_WINDOW_TERMS];

/* At t / T. */
double hs_window_weight(hs_window window, double fraction);

#endif
