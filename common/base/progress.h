/* Progress and time left, on standard error when that is a terminal. For one thread at a time. */
#ifndef HS_BASE_PROGRESS_H
#define HS_BASE_PROGRESS_H

/* Says that `fraction` of the work is done. Cheap: it draws a few times a second at most, and
 * not at all in the first second. A new `label` starts a new estimate. */
void hs_progress(const char *label, double fraction);

/* Wipes the line. */
void hs_progress_done(void);

#endif
