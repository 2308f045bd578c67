/* The chemical elements, for files that name them and leave their masses out. */
#ifndef HS_IMPORT_ELEMENTS_H
#define HS_IMPORT_ELEMENTS_H

/* In dalton, or 0 if the text is no symbol. "X", the dummy atom of ASE, weighs 1. */
double hs_element_mass(const char *symbol);

/* The symbol of an atomic number, or "". */
const char *hs_element_symbol(long number);

#endif
