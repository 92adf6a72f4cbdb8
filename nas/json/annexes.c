#include "nas/json/annexes.h"

#include "nas/json/classmarks.h"
#include "nas/json/emergency_numbers.h"

static const struct nas_annex annexes[] = {
    {"emergency_numbers", "emergency_number_list", emergency_numbers_to_json,
     emergency_numbers_schema},
    {"ms_network_capability", "ms_network_capability_fields", ms_network_capability_to_json,
     ms_network_capability_schema},
    {"classmark_2", "classmark_2_fields", classmark_2_to_json, classmark_2_schema},
    {"classmark_3", "classmark_3_fields", classmark_3_to_json, classmark_3_schema},
    {"supported_codecs", "supported_codec_list", supported_codecs_to_json, supported_codecs_schema},
    {0},
};

const struct nas_annex *nas_annex_of(const struct nas_field *field)
{
    for (const struct nas_annex *annex = annexes; annex->field; annex++)
        if (strcmp(annex->field, field->name) == 0)
            return annex;
    return NULL;
}
