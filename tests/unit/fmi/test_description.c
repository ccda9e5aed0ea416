#include "description.h"

#include <criterion/criterion.h>

static const char HEAD[] = "<fmiModelDescription fmiVersion='2.0' guid='g'>\n"
                           "<CoSimulation modelIdentifier='m'/>\n";

static description_t *parse(const char *prologue, const char *body, GError **error) {
    g_autofree char *xml = g_strconcat(prologue, HEAD, body, "</fmiModelDescription>", NULL);
    return description_parse(xml, strlen(xml), error);
}

static void expect_refusal(const char *prologue, const char *body, const char *cause) {
    g_autoptr(GError) error = NULL;
    cr_assert_null(parse(prologue, body, &error), "%s", body);
    cr_expect(strstr(error->message, cause), "%s", error->message);
}

Test(description, a_variable_refines_its_declared_type) {
    description_t *description = parse(
        "\xef\xbb\xbf",
        "<TypeDefinitions><SimpleType name='T'><Real unit='K' min='0' max='9'/></SimpleType>"
        "</TypeDefinitions><DefaultExperiment stepSize='1e-2' tolerance='1e-6'/><ModelVariables>"
        "<ScalarVariable name='a&amp;b' valueReference='4294967295' causality='input'>"
        "<Real declaredType='T' max='5'/><Annotations><Real/></Annotations></ScalarVariable>"
        "<ScalarVariable name='c' valueReference='1' variability='constant' initial='exact'>"
        "<Real declaredType='T' unit='mK'/></ScalarVariable></ModelVariables>",
        NULL);
    const variable_t *input = description_find(description, "a&b");
    cr_expect(input->is_input && input->is_settable && input->reference == UINT32_MAX);
    cr_expect_str_eq(input->domain.unit, "K");
    cr_expect(input->domain.least == 0 && input->domain.most == 5);
    const variable_t *constant = description_find(description, "c");
    cr_expect(!constant->is_settable && !constant->changes);
    cr_expect_str_eq(constant->domain.unit, "mK");
    cr_expect(description->default_step_ns == 10000000 && description->tolerance == 1e-6);
    description_destroy(&description);
}

Test(description, a_bad_variable_is_named_with_its_line) {
    static const char *const CASES[][2] = {
        {"valueReference='1'><Real/>", ":4: <ScalarVariable> needs the attribute name"},
        {"name='a' valueReference='-1'><Real/>", ":4: valueReference=\"-1\" is not a whole"},
        {"name='a' valueReference='1'><Real min='x'/>", ":4: min=\"x\" is not a number"},
        {"name='a' valueReference='1'><Real declaredType='T'/>", ":4: declaredType=\"T\" names no"},
        {"name='a' valueReference='1'>", "the variable 'a' has no type"},
        {"name='z' valueReference='1'><Real/>", ":4: two variables are named 'z'"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *body = g_strconcat(
            "<ModelVariables><ScalarVariable name='z' valueReference='0'><Real/></ScalarVariable>\n"
            "<ScalarVariable ",
            CASES[i][0], "</ScalarVariable></ModelVariables>", NULL);
        expect_refusal("", body, CASES[i][1]);
    }
}

Test(description, entities_and_deep_nesting_are_refused) {
    expect_refusal("<!DOCTYPE d [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>]>", "&b;", "DOCTYPE");
    g_autoptr(GString) nest = g_string_new(NULL);
    for (int i = 0; i < 100; i++)
        g_string_append(g_string_prepend(nest, "<a>"), "</a>");
    expect_refusal("", nest->str, "nested past the limit of 64");
}
