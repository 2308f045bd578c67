/* What a LAMMPS log tells of the settings, by the commands that it echoes and by its reports. */
#ifndef HS_FORMATS_SCRIPT_H
#define HS_FORMATS_SCRIPT_H

#include "formats/forces.h"

typedef enum { HS_COMPUTE, HS_FIX, HS_VARIABLE, HS_DUMP, HS_GROUP } hs_defined;

/* The command that made a compute, a fix, a variable or a dump: its words, with the ID second. A
 * group has the size that LAMMPS reported third, and then its style. */
typedef struct {
    hs_defined kind;
    char *line;
    hs_cells words;
} hs_definition;

/* The command rerun makes rows from a dump. */
typedef enum { HS_NO_REPLAY, HS_REPLAY, HS_REPLAY_OF_POSITIONS } hs_replay;

/* A zeroed one knows nothing. It owns its words. */
typedef struct {
    hs_facts facts; /* but for what follows from the forces and the fixes */
    hs_forces forces;
    hs_replay replay;
    bool minimizing;
    bool goes_on;    /* in another log */
    bool silent;     /* commands are not echoed, so they may have changed anything */
    bool unstressed; /* fix_modify has taken the forces of a fix out of the stress */
    double steps_a_second;
    hs_word thermometer; /* the compute that thermo_modify temp gave the pressure, or empty */
    hs_word barometer;   /* the one that thermo_modify press chose for pxx and the rest */
    hs_word grouping;    /* the style of the latest group */
    hs_cells thermo;     /* the latest thermo_style */
    hs_definition *definitions;
    size_t count, capacity;
    hs_word printed;     /* how the next line starts, if it is the output of a print command */
    long quoted, unsaid; /* lines so far in triple quotes; those of them that print will repeat */
    bool quote_prints;
    hs_cells words; /* of the latest line, without its comment */
} hs_script;

void hs_script_free(hs_script *script);

/* Takes a line from outside the rows of a run: 1, 0 for one that the script printed, or -1. */
int hs_script_take(hs_script *script, const char *line);

/* Takes a line that starts with WARNING. */
void hs_script_warn(hs_script *script, const hs_cells *words);

/* The facts of a run that starts now. */
hs_facts hs_script_facts(const hs_script *script);

/* The words of the command that defined that ID, or NULL. */
const hs_cells *hs_script_find(const hs_script *script, hs_defined kind, const char *id);

/* Replaces `to` by the definitions and settings of `from`, but for the style of thermo. */
bool hs_script_copy(hs_script *to, const hs_script *from);

/* The inputs of a fix ave/time are its words from this one to the end given. */
enum { HS_FIRST_AVERAGED = 7 };
size_t hs_inputs_end(const hs_cells *fix);

/* Whether that word of the line is there, and is `word`. */
bool hs_has_word(const hs_cells *words, size_t index, const char *word);

/* Where the word next stands, or else the count of the words or more. */
size_t hs_find_word(const hs_cells *words, size_t first, const char *word);
bool hs_lists_word(const hs_cells *words, size_t first, const char *word); /* whether it does */

#endif
