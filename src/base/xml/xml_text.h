/*
 * Turns an XML file into UTF-8, where an editor's encoding and the file's declaration may differ.
 */
#ifndef BASE_XML_XML_TEXT_H
#define BASE_XML_XML_TEXT_H

#include "base/bytes.h"
#include "base/error.h"

/* Every line keeps its number. Says so on standard error if it takes the file for Windows-1252. */
bool xml_decode_text(const char *path, struct view source, struct buffer *text,
		     struct error *error);

#endif
