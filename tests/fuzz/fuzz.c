#include "tests/fuzz/fuzz.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/base/hex.h"
#include "tests/simulation/actions.h"
#include "tests/unit/s1ap/samples.h"

enum { SEED_MAX = 1 << 14, SAMPLES_PER_TYPE = 4, SAMPLE_WORLDS = 12, SAMPLE_ACTIONS = 150 };

const struct target *target_at(size_t index)
{
    static const struct target *const targets[] = {
        &s1ap_target,        &nas_target,      &sms_target,  &gtpu_target,
        &sctp_target,        &csv_target,      &xlsx_target, &json_lines_target,
        &config_target,      &scenario_target, &rest_target, &mme_target,
        &secured_mme_target, &ran_target,      &at_target,   &warning_target,
    };
    return index < COUNT_OF(targets) ? targets[index] : NULL;
}

static void (*take_seed)(struct bytes seed);

void harvest(const struct target *target, void (*take)(struct bytes seed))
{
    take_seed = take;
    target->make_seeds();
}

void sow(struct bytes head, struct bytes rest)
{
    static uint8_t seed[SEED_MAX];
    struct writer out = WRITER_ON(seed);
    write_bytes(&out, head);
    write_bytes(&out, rest);
    if (!out.failed)
        take_seed(written(&out));
}

void sow_json(struct bytes head, json_t *json)
{
    char *text = json ? json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY) : NULL;
    if (text)
        sow(head, bytes_of_text(text));
    free(text);
    json_decref(json);
}

size_t each_file(const char *pattern, void (*take)(struct bytes contents))
{
    static uint8_t contents[1 << 16];
    char path[4096];
    glob_t found = {0};
    snprintf(path, sizeof path, "%s/%s", SOURCE_DIR, pattern);
    size_t count = glob(path, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < count; i++) {
        FILE *file = fopen(found.gl_pathv[i], "rb");
        REQUIRE(file, "files");
        size_t size = fread(contents, 1, sizeof contents, file);
        fclose(file);
        take((struct bytes){contents, size});
    }
    globfree(&found);
    return count;
}

const char *as_file(struct bytes contents)
{
    static char path[32];
    static int fd;
    if (!fd) {
        fd = memfd_create("input", MFD_CLOEXEC);
        snprintf(path, sizeof path, "/dev/fd/%d", fd);
    }
    REQUIRE(ftruncate(fd, 0) == 0, "files");
    REQUIRE(pwrite(fd, contents.data, contents.size, 0) == (ssize_t)contents.size, "files");
    return path;
}

struct sampling {
    enum event_type layer;
    void (*take)(enum direction direction, struct bytes octets);
    struct index seen; /* how many, by name and size */
};

static uint64_t sample_event(void *context, const struct event *event)
{
    struct sampling *sampling = context;
    uint64_t key = (uintptr_t)event->name, count = index_get(&sampling->seen, key);
    uint64_t of_size = key + (event->payload.size << 48);
    if (event->type == sampling->layer && event->payload.size && count < SAMPLES_PER_TYPE &&
        !index_get(&sampling->seen, of_size)) {
        index_set(&sampling->seen, key, count + 1);
        index_set(&sampling->seen, of_size, 1);
        sampling->take(event->direction, event->payload);
    }
    return 1;
}

static void sample_worlds(struct sampling *sampling)
{
    for (int seed = 0; seed < SAMPLE_WORLDS; seed++) {
        struct world *world = world_new(seed, 3, 2);
        world->onlooker = (struct observer){.context = sampling, .event = sample_event};
        world->weather = BUSY;
        vary_world(world);
        for (int i = 0; i < SAMPLE_ACTIONS; i++) {
            act_at_random(world, NULL);
            world_flush(world);
        }
        world_free(world);
    }
}

/* With values made from the messages' descriptions. */
static void sample_every_s1ap_type(const struct sampling *sampling)
{
    static uint8_t scratch[1 << 20], octets[SEED_MAX / 8];
    unsigned seed = 1;
    for (int i = 2; i < 2 * S1AP_MESSAGE_COUNT; i++) {
        struct arena arena = ARENA_ON(scratch);
        struct writer out = WRITER_ON(octets);
        struct s1ap_pdu pdu;
        json_t *json = sample_message(i / 2, i % 2, &seed);
        if (json && s1ap_from_json(json, &arena, &pdu, NULL) && s1ap_encode(&pdu, &out)) {
            sampling->take(UPLINK, written(&out));
            sampling->take(DOWNLINK, written(&out));
        }
        json_decref(json);
    }
}

static void sample_recording(const struct sampling *sampling)
{
    char line[4096], sender[16], text[4096];
    FILE *file = fopen(SOURCE_DIR "/tests/recordings/srsran/milenage_eea0_eia1.txt", "r");
    REQUIRE(file, "files");
    while (fgets(line, sizeof line, file)) {
        uint8_t octets[SEED_MAX / 8];
        struct writer out = WRITER_ON(octets);
        if (*line != '#' && sscanf(line, "%15s %4095s", sender, text) == 2 && hex_parse(text, &out))
            sampling->take(strcmp(sender, "eNB>MME") == 0 ? UPLINK : DOWNLINK, written(&out));
    }
    fclose(file);
}

static void sample_shared(const struct sampling *sampling)
{
    char path[4096];
    const char *shared = getenv("MMEMU_SHARED");
    snprintf(path, sizeof path, "%s/data/%s.jsonl", shared ? shared : SOURCE_DIR "/../shared",
             sampling->layer == EVENT_NAS ? "nas" : "s1ap");
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    for (json_t *line; (line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(line)) {
        uint8_t octets[SEED_MAX / 8];
        struct writer out = WRITER_ON(octets);
        const char *hex, *direction;
        if (json_unpack(line, "{ss ss}", "hex", &hex, "direction", &direction) == 0 &&
            hex_parse(hex, &out))
            sampling->take(strcmp(direction, "uplink") == 0 ? UPLINK : DOWNLINK, written(&out));
    }
    fclose(file);
}

void each_sample(enum event_type layer, void (*take)(enum direction direction, struct bytes octets))
{
    struct sampling sampling = {.layer = layer, .take = take};
    sample_worlds(&sampling);
    if (layer == EVENT_S1AP) {
        sample_every_s1ap_type(&sampling);
        sample_recording(&sampling);
    }
    sample_shared(&sampling);
    index_destroy(&sampling.seen);
}

struct world *attached_world(unsigned ue_count)
{
    static const uint8_t types[] = {PDN_TYPE_IPV4V6, PDN_TYPE_NON_IP, PDN_TYPE_ETHERNET,
                                    PDN_TYPE_IPV4};
    struct world *world = world_new(1, 2, ue_count);
    for (unsigned i = 0; i < ue_count; i++) {
        struct sim_ue *phone = sim_find_ue(world->sim, world_imsi(i));
        struct sim_ue_options options = *sim_ue_options(phone);
        options.pdn.type = types[i % COUNT_OF(types)];
        options.control_plane = i == 1;
        options.pdn.requests |= i == 3 ? PCO_REQUEST_DHCPV4 : 0;
        sim_configure_ue(phone, &options, NULL);
        sim_attach(phone, &(struct sim_attach_request){0}, NULL);
        world_flush(world);
        REQUIRE(phone->registered, "set-up");
    }
    struct cast first = cast_for(world, 0, 0);
    struct sim_pdn_options ims = {"ims", .type = PDN_TYPE_IPV4};
    REQUIRE(mme_activate_bearer(first.ue, &BEARER_REQUEST_NOT_SET, NULL), "set-up");
    sim_connect_pdn(first.phone, &ims, false, NULL);
    world_flush(world);
    return world;
}
