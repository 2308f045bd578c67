/* What the data say of an estimate. Doubts (stream/doubt.h) come on top of this. */
#ifndef HS_HELFAND_STATUS_H
#define HS_HELFAND_STATUS_H

/* From best to worst, so that what is made of several estimates has the largest. */
typedef enum {
    HS_AT_REST = -1, /* the walk does not spread, so its slope is zero within the error */
    HS_SETTLED,
    HS_EARLY,   /* a window given by hand starts before the plateau */
    HS_TAIL,    /* the spectrum still rises at its lowest frequencies */
    HS_OUTLIER, /* a small part of the data makes most of the variance */
    HS_SHORT,   /* too few data for a sound value and error */
    HS_NO_PLATEAU,
    HS_NO_FLUID, /* the formula is for a fluid, and this is a crystal */
    HS_NO_DATA   /* the input lacks what is needed */
} hs_status;

static inline const char *hs_status_name(hs_status status)
{
    static const char *const names[] = {"at-rest", "ok",         "early",    "tail",   "outlier",
                                        "short",   "no-plateau", "no-fluid", "no-data"};
    return names[status - HS_AT_REST];
}

#endif
