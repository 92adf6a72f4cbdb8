#include "nas/sms/content.h"

#include "lib/base/invalid.h"

enum { IE_CONCATENATION = 0, IE_PORTS = 4, IE_WIDE_PORTS = 5, IE_WIDE_CONCATENATION = 8 };

/* False for an element that has no name here, or whose value is to be ignored. */
static bool read_element(uint8_t iei, struct bytes value, struct sms_header *header)
{
    struct reader in = reader_on(value);
    size_t width = iei == IE_WIDE_PORTS || iei == IE_WIDE_CONCATENATION ? 2 : 1;
    if ((iei == IE_PORTS || iei == IE_WIDE_PORTS) && value.size == 2 * width) {
        header->destination_port = (int32_t)read_uint(&in, width);
        header->source_port = (int32_t)read_uint(&in, width);
        return true;
    }
    if ((iei != IE_CONCATENATION && iei != IE_WIDE_CONCATENATION) || value.size != width + 2)
        return false;
    struct sms_concatenation read = {.reference = read_uint(&in, width)};
    read.parts = read_u8(&in);
    read.part = read_u8(&in);
    if (!read.part || read.part > read.parts)
        return false;
    header->concatenation = read;
    return true;
}

struct sms_header sms_header_of(const struct sms_tpdu *tpdu)
{
    struct sms_header header = SMS_NO_HEADER;
    struct writer other = WRITER_ON(header.other);
    for (struct reader in = reader_on((struct bytes){tpdu->header, tpdu->header_size}); in.left;) {
        struct reader start = in;
        uint8_t iei = read_u8(&in);
        struct bytes value = read_bytes(&in, read_u8(&in));
        if (in.failed || !read_element(iei, value, &header))
            write_bytes(&other, read_bytes(&start, start.left - in.left));
    }
    header.other_size = other.size;
    return header;
}

static bool put_header(const struct sms_header *header, struct sms_tpdu *tpdu)
{
    const struct sms_concatenation *concatenation = &header->concatenation;
    struct writer out = WRITER_ON(tpdu->header);
    if (concatenation->parts) {
        bool is_wide = concatenation->reference > UINT8_MAX;
        write_u8(&out, is_wide ? IE_WIDE_CONCATENATION : IE_CONCATENATION);
        write_u8(&out, 3 + is_wide);
        write_uint(&out, concatenation->reference, 1 + is_wide);
        write_u8(&out, concatenation->parts);
        write_u8(&out, concatenation->part);
    }
    if (header->destination_port != SMS_NO_PORT || header->source_port != SMS_NO_PORT) {
        write_u8(&out, IE_WIDE_PORTS);
        write_u8(&out, 4);
        write_u16(&out, MAX(header->destination_port, 0));
        write_u16(&out, MAX(header->source_port, 0));
    }
    write_bytes(&out, (struct bytes){header->other, header->other_size});
    tpdu->header_size = out.size;
    return !out.failed;
}

static uint8_t dcs_of(const struct sms_content *content)
{
    if (content->dcs != SMS_ANY_DCS)
        return content->dcs;
    if (!content->text)
        return SMS_DCS_8BIT;
    return gsm7_covers(content->text) ? SMS_DCS_GSM7 : SMS_DCS_UCS2;
}

static bool check_alphabet(const struct sms_content *content, struct error *error)
{
    enum sms_alphabet alphabet = sms_alphabet_of(dcs_of(content));
    if (content->text && alphabet == SMS_8BIT)
        return invalid_at("/dcs", "this coding scheme is for data: give \"hex\", not \"text\"");
    if (content->text && alphabet == SMS_GSM7 && !gsm7_covers(content->text))
        return invalid_at("/dcs", "the 7-bit alphabet lacks a character of the text: give 8 for "
                                  "UCS-2, or leave it out");
    for (size_t i = 0; alphabet == SMS_GSM7 && i < content->data.size; i++)
        if (content->data.data[i] > 0x7f)
            return invalid_at("/hex", "with a 7-bit coding scheme, each octet is one septet: "
                                      "00 to 7f");
    return true;
}

/* Moves as much of `*rest` into the TPDU as fits. False if not even the header does. */
static bool fill(struct sms_content *rest, struct sms_tpdu *tpdu)
{
    enum sms_alphabet alphabet = sms_alphabet_of(tpdu->dcs);
    if (!put_header(&rest->header, tpdu))
        return false;
    size_t room = sms_tpdu_room(tpdu);
    struct writer out = writer_on(tpdu->data, alphabet == SMS_UCS2 ? room / 2 * 2 : room);
    if (rest->text) {
        rest->text = (alphabet == SMS_GSM7 ? gsm7_from_utf8 : ucs2_from_utf8)(rest->text, &out);
    } else {
        struct reader in = reader_on(rest->data);
        write_bytes(&out, read_bytes(&in, MIN(in.left, out.room)));
        rest->data = read_rest(&in);
    }
    tpdu->size = out.size;
    return true;
}

static bool is_empty(const struct sms_content *content)
{
    return content->text ? !*content->text : !content->data.size;
}

static const char *pointer_to(const struct sms_content *content)
{
    return content->text ? "/text" : "/hex";
}

bool sms_content_put(const struct sms_content *content, struct sms_tpdu *tpdu, struct error *error)
{
    struct sms_content rest = *content;
    tpdu->dcs = dcs_of(content);
    return check_alphabet(content, error) &&
           ((fill(&rest, tpdu) && is_empty(&rest)) ||
            invalid_at(pointer_to(content), "it does not fit one TPDU"));
}

bool sms_tpdus_add(struct writer *tpdus, const struct sms_tpdu *tpdu)
{
    uint8_t octets[SMS_TPDU_MAX];
    struct writer out = WRITER_ON(octets);
    if (!sms_tpdu_encode(tpdu, &out))
        return false;
    write_u8(tpdus, out.size);
    write_bytes(tpdus, written(&out));
    return !tpdus->failed;
}

/* Returns how many parts it takes, or 0 for too many. It only counts if `tpdus` is NULL. */
static size_t write_parts(struct sms_content rest, struct sms_tpdu tpdu, struct writer *tpdus)
{
    struct sms_concatenation *concatenation = &rest.header.concatenation;
    for (size_t part = 1; part <= SMS_PARTS_MAX; part++, tpdu.reference++) {
        concatenation->part = part;
        if (!fill(&rest, &tpdu))
            return 0;
        tpdu.more_messages = !is_empty(&rest);
        if (tpdus && !sms_tpdus_add(tpdus, &tpdu))
            return 0;
        if (is_empty(&rest))
            return part;
        rest.header.other_size = 0;
    }
    return 0;
}

size_t sms_request_split(const struct sms_request *request, uint8_t reference, struct writer *tpdus,
                         struct error *error)
{
    const struct sms_content *content = &request->content;
    struct sms_content numbered = *content;
    struct sms_tpdu tpdu = request->model;
    if (request->tpdu.size) {
        write_u8(tpdus, request->tpdu.size);
        write_bytes(tpdus, request->tpdu);
        return 1;
    }
    if (!check_alphabet(content, error))
        return 0;
    if (sms_content_put(content, &tpdu, NULL))
        return sms_tpdus_add(tpdus, &tpdu) || invalid("the message cannot be coded");
    numbered.header.concatenation = (struct sms_concatenation){reference, .parts = SMS_PARTS_MAX};
    numbered.header.concatenation.parts = write_parts(numbered, tpdu, NULL);
    if (!numbered.header.concatenation.parts)
        return invalid_at(pointer_to(content), "it does not fit %d parts", SMS_PARTS_MAX);
    size_t parts = write_parts(numbered, tpdu, tpdus);
    return parts ? parts : invalid("the message cannot be coded");
}

bool sms_text_of(enum sms_alphabet alphabet, struct bytes data, struct writer *text)
{
    return alphabet != SMS_8BIT && (alphabet == SMS_GSM7 ? gsm7_to_utf8 : ucs2_to_utf8)(data, text);
}
