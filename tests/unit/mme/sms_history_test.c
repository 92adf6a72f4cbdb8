#include "hss/subscribers.h"
#include "mme/sms/sms.h"
#include "tests/unit/unit.h"

static struct control control;
static struct hss hss;
static struct mme mme = {.control = &control, .hss = &hss};
static struct ue ue = {.mme = &mme};

static void begin(void)
{
    control_init(&control, 0, &(struct random){0}, (struct observer){0});
    mme.sms = sms_centre_new();
}

static void end(void)
{
    sms_centre_clear(&mme);
    sms_centre_free(&mme);
    control_destroy(&control);
}

static void submit(struct sms_concatenation concatenation, const char *ucs2)
{
    struct sms_tpdu tpdu = {.type = SMS_SUBMIT};
    struct sms_content content = {NULL, hex(ucs2), SMS_DCS_UCS2, SMS_NO_HEADER};
    content.header.concatenation = concatenation;
    ck_assert(sms_content_put(&content, &tpdu, NULL));
    sms_history_add(&ue, &tpdu);
}

static const struct sms_record *oldest(void)
{
    return LIST_FRONT(&mme.sms->history, struct sms_record, node);
}

TEST(parts_are_joined_in_any_order_and_across_a_cut_character)
{
    begin();
    submit((struct sms_concatenation){300, 3, 3}, "0043");
    submit((struct sms_concatenation){300, 3, 1}, "0041 d83d");
    submit((struct sms_concatenation){301, 3, 2}, "0058");
    submit((struct sms_concatenation){300, 3, 1}, "0041 d83d");
    ck_assert_ptr_null(oldest());
    submit((struct sms_concatenation){300, 3, 2}, "de00");
    ck_assert_str_eq((const char *)oldest()->octets, "A😀C");
    end();
}

TEST(a_reference_that_is_used_again_begins_a_new_message)
{
    begin();
    submit((struct sms_concatenation){7, 3, 1}, "0058");
    submit((struct sms_concatenation){7, 3, 2}, "0059");
    submit((struct sms_concatenation){7, 3, 1}, "0041");
    submit((struct sms_concatenation){7, 3, 3}, "0043");
    submit((struct sms_concatenation){7, 3, 2}, "0042");
    ck_assert_str_eq((const char *)oldest()->octets, "ABC");
    end();
}

TEST(the_oldest_makes_way_at_either_limit)
{
    begin();
    for (int reference = 0; reference <= SMS_INCOMPLETE_MAX; reference++)
        submit((struct sms_concatenation){reference, 2, 1}, "0041");
    submit((struct sms_concatenation){1, 2, 2}, "0042");
    submit((struct sms_concatenation){0, 2, 2}, "0043");
    ck_assert_uint_eq(mme.sms->last_id, 1);
    ck_assert_str_eq((const char *)oldest()->octets, "AB");

    for (int i = 2; i < SMS_HISTORY_PARTS_MAX; i++)
        sms_history_add(&ue, &(struct sms_tpdu){.type = SMS_SUBMIT});
    ck_assert_uint_eq(oldest()->id, 1);
    sms_history_add(&ue, &(struct sms_tpdu){.type = SMS_SUBMIT});
    ck_assert_uint_eq(oldest()->id, 2);
    end();
}
