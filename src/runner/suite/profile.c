#include "runner/suite/profile.h"

#include <libxml/xpathInternals.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/xml/xml.h"
#include "ics/ics.h"

/* A run folder brings its own plans, so a condition is not trusted to end soon. */
enum {
	OPERATION_LIMIT = 1000000
};

static void ignore_message(void *context, const char *format, ...)
{
	(void)context, (void)format;
}

/* $TA, $DG3 and so on. */
static xmlXPathObject *look_up_feature(void *self, const xmlChar *name, const xmlChar *space)
{
	enum feature feature = feature_from_name((const char *)name);

	if (space || feature == FEATURE_NONE)
		return NULL;
	return xmlXPathNewBoolean(features_have(self, feature));
}

/* yes(@attribute), since a statement may spell a flag in several ways. */
static void call_yes(xmlXPathParserContext *parser, int count)
{
	if (count != 1) {
		xmlXPathErr(parser, XPATH_INVALID_ARITY);
		return;
	}
	xmlChar *value = xmlXPathPopString(parser);
	xmlXPathReturnBoolean(parser, xml_is_yes((const char *)value));
	xmlFree(value);
}

/* 1 or 0, or -1 if the condition is faulty. */
static int evaluate(const struct profile *profile, const struct ics *ics, struct features features)
{
	if (!profile->condition)
		return features_have(&features, profile->feature);
	xmlXPathContext *context = memory_require(xmlXPathNewContext(ics->file.document));
	context->node = xmlDocGetRootElement(ics->file.document);
	context->opLimit = OPERATION_LIMIT;
	xmlXPathRegisterVariableLookup(context, look_up_feature, &features);
	xmlXPathRegisterFunc(context, (const xmlChar *)"yes", call_yes);
	xmlSetGenericErrorFunc(NULL, ignore_message);
	int result = xmlXPathCompiledEvalToBoolean(profile->condition, context);
	xmlSetGenericErrorFunc(NULL, NULL);
	xmlXPathFreeContext(context);
	return result;
}

/* XPath would notice a misspelt feature only where the rest of the condition leads to it. */
static bool check_features(const xmlNode *element, const char *condition, struct error *error)
{
	for (const char *at = strchr(condition, '$'); at; at = strchr(at + 1, '$')) {
		struct label name =
			label_format("%.*s", (int)strcspn(at + 1, " ()[]=!<>,|"), at + 1);

		if (feature_from_name(name.text) == FEATURE_NONE)
			return xml_error(error, element,
					 "there is no feature $%s; doc/plans.md lists them",
					 name.text);
	}
	return true;
}

bool profile_read(const xmlNode *element, struct profile *profile, struct error *error)
{
	const char *condition = xml_attribute(element, "if");

	*profile = (struct profile){ .name = xml_attribute(element, "name"), .element = element };
	/* Most are one feature, and are asked for each case: that needs no XPath. */
	if (*condition == '$')
		profile->feature = feature_from_name(condition + 1);
	if (profile->feature != FEATURE_NONE)
		return true;
	xmlSetGenericErrorFunc(NULL, ignore_message);
	profile->condition = xmlXPathCompile((const xmlChar *)condition);
	xmlSetGenericErrorFunc(NULL, NULL);
	if (!profile->condition)
		return xml_error(error, element, "the condition of %s is not XPath 1.0",
				 profile->name);
	return check_features(element, condition, error);
}

void profile_free(struct profile *profile)
{
	xmlXPathFreeCompExpr(profile->condition);
	*profile = (struct profile){ 0 };
}

bool profile_check(const struct profile *profile, const struct ics *ics, struct error *error)
{
	return evaluate(profile, ics, ics->features) >= 0 ||
	       xml_error(error, profile->element,
			 "the condition of %s cannot be evaluated; check its functions, and keep "
			 "it simple",
			 profile->name);
}

static enum feature rank(const struct profile *profile)
{
	enum feature feature = feature_from_name(profile->name);

	return feature == FEATURE_NONE ? FEATURE_COUNT : feature;
}

void profile_list_add(struct profile_list *list, struct profile profile)
{
	if (profile_list_names(list, profile.name))
		return;
	list->each = memory_grow(list->each, list->count, sizeof(profile));
	size_t place = list->count++;
	for (; place > 0 && rank(&list->each[place - 1]) > rank(&profile); place--)
		list->each[place] = list->each[place - 1];
	list->each[place] = profile;
}

void profile_list_free(struct profile_list *list)
{
	free(list->each);
	*list = (struct profile_list){ 0 };
}

bool profile_list_names(const struct profile_list *list, const char *name)
{
	for (size_t i = 0; i < list->count; i++) {
		if (text_equal(list->each[i].name, name))
			return true;
	}
	return false;
}

char *profile_list_text(const struct profile_list *list)
{
	struct buffer text = { 0 };

	for (size_t i = 0; i < list->count; i++) {
		if (i > 0)
			buffer_put_byte(&text, ' ');
		buffer_put(&text, view_of_text(list->each[i].name));
	}
	buffer_put_byte(&text, 0);
	return (char *)text.at;
}

size_t profile_list_test(const struct profile_list *list, const struct ics *ics,
			 const struct features *features, struct label *missing)
{
	size_t held = 0;

	*missing = (struct label){ "" };
	for (size_t i = 0; i < list->count; i++) {
		if (evaluate(&list->each[i], ics, *features) == 1)
			held++;
		else
			*missing = label_format("%s%s%s", missing->text, *missing->text ? " " : "",
						list->each[i].name);
	}
	return held;
}

bool profile_list_holds(const struct profile_list *list, const struct ics *ics)
{
	struct label missing;

	return profile_list_test(list, ics, &ics->features, &missing) == list->count;
}
