/* What a keyword of LAMMPS stands for, by the computes and variables that a log defines. */
#ifndef HS_FORMATS_MEANING_H
#define HS_FORMATS_MEANING_H

#include "formats/script.h"

typedef enum {
    HS_UNKNOWN_BASE,
    HS_NO_BASE, /* a number, or a power of the box's size */
    HS_PRESSURE_BASE,
    HS_STRESS_SUM, /* pressure times volume, with the sign of tension */
    HS_HEAT_SUM,   /* the heat flux times the volume */
    HS_VELOCITY_SUM,
    HS_TEMPERATURE_BASE,
    HS_TIME_BASE,
    HS_STEP_BASE,
    HS_TIMESTEP_BASE
} hs_base;

/* The keyword is scale * base * V^(length / 3) * N^atoms, in the units of the run. */
typedef struct {
    hs_base base;
    double scale;
    int length, atoms;
    int component;    /* of a stress: xx yy zz xy xz yz from 0; or -1 */
    bool combined;    /* of several terms, so that the scale may be meant */
    int charges;      /* the power of each atom's charge in a sum */
    bool unsized;     /* it has a factor such as a mass, whose size is not known */
    bool partial;     /* the sum is over a group */
    bool by_chance;   /* that was not chosen by species */
    double members;   /* of that group, if known */
    double averaged;  /* the steps that it is the mean over, if it is that of all of them */
    const char *flaw; /* why this is not the flux that it seems, or NULL */
} hs_meaning;

/* What a fix ave/time was given for f_ID or f_ID[2], through any number of them; else the same. */
hs_word hs_keyword_behind(const hs_script *script, const char *keyword);

/* For such as pxy, c_flux[1], v_Jx or (pxy/10). The script may be NULL. */
hs_meaning hs_meaning_of(const hs_script *script, const char *keyword);

/* Adds what a fix ave/time does to its input. */
hs_meaning hs_meaning_averaged(hs_meaning input, const hs_cells *fix);

/* Whether they are one quantity on one scale. */
bool hs_meanings_agree(hs_meaning a, hs_meaning b);

#endif
