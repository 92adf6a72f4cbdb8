/* Subscribers from tables, workbooks and JSON lines. All are added, or none and with a reason. */
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "hss/import/csv.h"
#include "hss/import/json_lines.h"
#include "hss/import/zip.h"
#include "rest/mme/subscriber_warnings.h"
#include "tests/fuzz/fuzz.h"

#define K "00112233445566778899aabbccddeeff"

static struct hss present;

static void commit(struct batch *batch, bool read, struct error *error)
{
    static struct mme_config config;
    mme_config_defaults(&config, PROFILE_DEFAULT);
    if (read && batch_commit(batch, &present, NULL, error))
        REQUIRE(present.entries.count == batch->count, "all or nothing");
    else
        REQUIRE(error->text[0] && present.entries.count == 0, "all or nothing");
    json_decref(subscriber_warnings(batch->items, batch->count, &present, &config));
    batch_destroy(batch);
    hss_destroy(&present);
}

static void run_csv(struct bytes input)
{
    struct batch batch = {0};
    struct error error = {0};
    uint8_t *text = malloc(MAX(input.size, 1));
    REQUIRE(text, "memory");
    memcpy(text, input.data, input.size);
    hss_init(&present, NULL);
    struct csv_import *import = csv_import_new(text, input.size, "internet", &error);
    bool read = import;
    while (read && !csv_import_is_done(import))
        read = csv_import_read(import, 2, &batch, &present, &error);
    commit(&batch, read, &error);
    csv_import_free(import);
    free(text);
}

/* Also with semicolons, and as UTF-16. */
static void sow_csv(struct bytes contents)
{
    static uint8_t changed[1 << 14];
    for (int variant = 0; variant < 3; variant++) {
        struct writer out = WRITER_ON(changed);
        for (size_t i = 0; i < contents.size; i++)
            write_uint(&out, variant && contents.data[i] == ',' ? ';' : contents.data[i],
                       variant == 2 ? 2 : 1);
        sow(variant == 2 ? OCTETS(0xfe, 0xff) : NO_HEAD, written(&out));
    }
}

static void make_csv_seeds(void)
{
    REQUIRE(each_file("examples/*.csv", sow_csv), "seeds");
    sow_csv(bytes_of_text("# srsEPC\nue,mil,001010000000007," K ",opc," K
                          ",8000,000000001234,7,dynamic\r\n"));
    sow_csv(bytes_of_text("Title\n\n\"IMSI\",Ki,OP,count\n1.0101E+12,\"00\",11,2\n"));
    sow_csv(bytes_of_text("imsi,algo,k,top,res_bits,count,msisdn\n001010000000007,tuak," K K "," K K
                          ",32,9,+1555\n001010000000008,xor," K ",,,,1556\n"));
    sow_csv(bytes_of_text("* OUTPUT\nvar_out: IMSI/KI/OPC/SQN\n001010000000007 " K " " K " 32\n"));
}

static void write_little_endian(struct writer *out, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        write_u8(out, i < sizeof value ? value >> 8 * i : 0);
}

/* From the method to the length of the extras, a member's two headers are alike. */
static void write_member_header(struct writer *out, const char *name, struct bytes contents)
{
    write_little_endian(out, 0, 6);
    write_little_endian(out, crc32(0, contents.data, contents.size), 4);
    write_little_endian(out, contents.size, 4);
    write_little_endian(out, contents.size, 4);
    write_little_endian(out, strlen(name), 4);
}

/* Packs the XML before the first NUL as a sheet, and the rest as the shared strings. */
static struct bytes as_workbook(struct bytes input)
{
    static const char *const names[] = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"};
    static uint8_t archive[1 << 16];
    struct writer out = WRITER_ON(archive);
    struct reader in = reader_on(input);
    struct bytes sheet = read_bytes(&in, strnlen((const char *)input.data, input.size));
    read_u8(&in);
    struct bytes parts[] = {sheet, in.left ? read_rest(&in) : bytes_of_text("<sst/>")};
    size_t starts[COUNT_OF(parts)];
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        starts[i] = out.size;
        write_bytes(&out, OCTETS('P', 'K', 3, 4, 0, 0, 0, 0));
        write_member_header(&out, names[i], parts[i]);
        write_bytes(&out, bytes_of_text(names[i]));
        write_bytes(&out, parts[i]);
    }
    size_t directory = out.size;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        write_bytes(&out, OCTETS('P', 'K', 1, 2, 0, 0, 0, 0, 0, 0));
        write_member_header(&out, names[i], parts[i]);
        write_little_endian(&out, 0, 10);
        write_little_endian(&out, starts[i], 4);
        write_bytes(&out, bytes_of_text(names[i]));
    }
    size_t size = out.size - directory;
    write_bytes(&out, OCTETS('P', 'K', 5, 6, 0, 0, 0, 0, 2, 0, 2, 0));
    write_little_endian(&out, size, 4);
    write_little_endian(&out, directory, 6);
    return written(&out);
}

/* A changed archive fails its checksum, so XML is also packed after it has been changed. */
static void run_xlsx(struct bytes input)
{
    run_csv(zip_is_archive(input) ? input : as_workbook(input));
}

static void make_xlsx_seeds(void)
{
    static const char parts[] =
        "<worksheet><row r=\"2\"><c r=\"B2\" t=\"s\"><v>0</v></c><c t=\"s\"><v>1</v></c><c "
        "t=\"inlineStr\"><is><t>opc</t></is></c></row><row><c r=\"B3\"><v>3.10410000000001E14</v>"
        "</c><c t=\"str\"><v>" K "</v></c><c t=\"s\"><v>2</v></c></row></worksheet>\0"
        "<sst><si><r><t>im</t></r><r><t>si</t></r><rPh><t>x</t></rPh></si><si><t>k</t></si>"
        "<si><t>" K "</t></si></sst>";
    struct bytes xml = {(const uint8_t *)parts, sizeof parts - 1};
    sow_as_it_is(xml);
    sow_as_it_is(as_workbook(xml));
}

static void run_json_lines(struct bytes input)
{
    struct batch batch = {0};
    struct error error = {0};
    bool read = true;
    hss_init(&present, NULL);
    for (size_t at = json_lines_detect(input) ? 0 : input.size; read && at < input.size;)
        read = json_lines_read(input, &at, &batch, &present, &error);
    commit(&batch, read, &error);
}

static void make_json_lines_seeds(void)
{
    sow_as_it_is(bytes_of_text(
        "{\"imsi\":\"001010000000007\",\"msisdn\":[\"1555\"],\"security\":{\"k\":\"" K
        "\",\"op\":null,\"opc\":\"" K "\",\"amf\":\"8000\",\"sqn\":{\"$numberLong\":\"97\"}},"
        "\"slice\":[{\"default_indicator\":true,\"session\":[{\"name\":\"ims\",\"qos\":{\"index\":"
        "5}"
        ",\"ue\":{\"ipv4\":\"10.64.0.1\"}}]}],\"pdn\":[{\"apn\":\"a\"}]}\n"
        "{\"imsi\":\"001010000000008\",\"algorithm\":\"xor\",\"k\":\"" K "\"}\n"));
}

const struct target csv_target = {"csv", run_csv, make_csv_seeds};
const struct target xlsx_target = {"xlsx", run_xlsx, make_xlsx_seeds};
const struct target json_lines_target = {"json_lines", run_json_lines, make_json_lines_seeds};
