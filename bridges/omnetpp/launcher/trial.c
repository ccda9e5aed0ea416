#include "trial.h"

#include "coupling/binding.h"
#include "coupling/complaint.h"

static void reject_model(orr_federate_t *federate, const char *errors, const GError *error) {
    orr_setting_t *blamed = orr_get(orr_settings(federate), "ini");
    g_autofree char *complaint = complaint_find(errors);
    g_autofree char *text = g_utf8_make_valid(errors, -1);
    if (complaint)
        orr_reject(blamed, "OMNeT++: %s", complaint);
    else
        orr_reject(blamed, "OMNeT++ did not build the network (%s) %.500s",
                   error ? error->message : "it gave no reason", g_strstrip(text));
}

void trial_run(orr_federate_t *federate, const model_t *model, char **command) {
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), SURVEY_TRIAL_VARIABLE, "1", TRUE);
    g_autofree char *output = NULL;
    g_autofree char *errors = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;
    /* The command names the added ini file by a descriptor. */
    bool succeeded = g_spawn_sync(NULL, command, environment, G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL,
                                  NULL, &output, &errors, &status, &error) &&
                     g_spawn_check_wait_status(status, &error);
    survey_t *survey = succeeded ? survey_parse(output) : NULL;
    if (!survey) {
        reject_model(federate, errors ? errors : "", error);
        return;
    }
    binding_t *binding = binding_new(federate, model, survey);
    binding_destroy(&binding);
    survey_destroy(&survey);
}
