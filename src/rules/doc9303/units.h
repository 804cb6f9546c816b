/* The data cases of the plan doc9303: a table for each unit. */
#ifndef RULES_DOC9303_UNITS_H
#define RULES_DOC9303_UNITS_H

#include "rules/rule.h"

#define DOC9303_STANDARD "ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2"
#define DOC9303_LDS(number) .id = "DOC9303_LDS_" #number, .standard = DOC9303_STANDARD

extern const struct rule_unit doc9303_lds_a, doc9303_lds_b, doc9303_lds_c, doc9303_lds_d,
	doc9303_lds_e, doc9303_lds_g, doc9303_lds_h, doc9303_lds_i, doc9303_lds_j, doc9303_lds_k,
	doc9303_lds_n, doc9303_lds_o;

#endif
