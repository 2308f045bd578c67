/* The chemical elements, for files that name them and leave their masses out. */
#ifndef HS_UNITS_ELEMENTS_H
#define HS_UNITS_ELEMENTS_H

/* In dalton, or 0 if the text is no symbol. "X", the dummy atom of ASE, weighs 1. */
double hs_element_mass(const char *symbol);

/* The element of that standard weight, within 0.02 dalton; or "". */
const char *hs_element_of_mass(double mass);

/* The symbol of an atomic number, or "". */
const char *hs_element_symbol(long number);

#endif
