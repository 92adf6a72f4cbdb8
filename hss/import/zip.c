#include "hss/import/zip.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "lib/base/invalid.h"

enum { END_SIZE = 22, LOCAL_HEADER_LENGTHS_AT = 26 };
enum { STORED = 0, DEFLATED = 8 };

static uint32_t read_little_endian(struct reader *in, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint32_t)read_u8(in) << 8 * i;
    return value;
}

static struct reader reader_at(struct bytes archive, size_t offset)
{
    struct reader in = reader_on(archive);
    read_bytes(&in, offset);
    return in;
}

/* The record that says where the directory is comes last, but for a comment. */
bool zip_open(struct zip *zip, struct bytes archive)
{
    for (size_t back = END_SIZE; back <= MIN(archive.size, END_SIZE + (size_t)UINT16_MAX); back++) {
        if (memcmp(archive.data + archive.size - back, "PK\5\6", 4) != 0)
            continue;
        struct reader end = reader_at(archive, archive.size - back + 12);
        uint32_t size = read_little_endian(&end, 4);
        struct reader in = reader_at(archive, read_little_endian(&end, 4));
        *zip = (struct zip){archive, reader_on(read_bytes(&in, size))};
        return !in.failed;
    }
    return false;
}

bool zip_next(struct zip *zip, struct zip_member *member)
{
    struct reader *in = &zip->directory;
    if (!in->left)
        return false;
    bool has_signature = bytes_equal(read_bytes(in, 4), bytes_of_text("PK\1\2"));
    read_bytes(in, 6); /* versions and flags */
    member->method = read_little_endian(in, 2);
    read_bytes(in, 4); /* time */
    member->crc = read_little_endian(in, 4);
    uint32_t packed_size = read_little_endian(in, 4);
    member->size = read_little_endian(in, 4);
    size_t name_size = read_little_endian(in, 2), extras = read_little_endian(in, 2);
    extras += read_little_endian(in, 2);
    read_bytes(in, 8); /* disk and attributes */
    struct reader local =
        reader_at(zip->archive, (size_t)read_little_endian(in, 4) + LOCAL_HEADER_LENGTHS_AT);
    member->name = read_bytes(in, name_size);
    read_bytes(in, extras);

    size_t skipped = read_little_endian(&local, 2);
    skipped += read_little_endian(&local, 2);
    read_bytes(&local, skipped);
    member->packed = read_bytes(&local, packed_size);
    in->failed = in->failed || local.failed || !has_signature;
    return !in->failed;
}

/* Z_STREAM_END if the data fills `out` exactly. It can never write beyond that. */
static int inflate_member(const struct zip_member *member, uint8_t *out)
{
    z_stream stream = {
        .next_in = member->packed.data, .avail_in = member->packed.size, .avail_out = member->size};
    stream.next_out = out;
    int result = inflateInit2(&stream, -MAX_WBITS);
    if (result == Z_OK)
        result = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    return result == Z_STREAM_END && stream.avail_out ? Z_DATA_ERROR : result;
}

uint8_t *zip_unpack(const struct zip_member *member, struct error *error)
{
    uint8_t *out = malloc((size_t)member->size + 1);
    int result = out ? Z_DATA_ERROR : Z_MEM_ERROR;
    if (out && member->method == DEFLATED) {
        result = inflate_member(member, out);
    } else if (out && member->method == STORED && member->packed.size == member->size) {
        memcpy(out, member->packed.data, member->size);
        result = Z_STREAM_END;
    }
    if (result == Z_STREAM_END && crc32(0, out, member->size) == member->crc)
        return out;
    free(out);
    if (result == Z_MEM_ERROR)
        out_of_memory(error);
    else
        invalid("the workbook is damaged: save it again, or save the sheet as CSV");
    return NULL;
}
