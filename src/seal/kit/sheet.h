/* The seals of a kit on paper, for verifiers that are held in the hand. */
#ifndef SEAL_KIT_SHEET_H
#define SEAL_KIT_SHEET_H

#include "base/error.h"

struct kit;

#define SEAL_SHEET "sheet.html"

bool seal_sheet_save(const struct kit *kit, struct error *error);

#endif
