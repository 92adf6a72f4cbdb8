#include "app/report/junit.h"

#include <string.h>

#include "app/report/markup.h"

static void write_case(FILE *out, const struct report *report)
{
    static const char *const elements[VERDICTS] = {[VERDICT_SKIPPED] = "skipped",
                                                   [VERDICT_INCONCLUSIVE] = "error",
                                                   [VERDICT_FAIL] = "failure"};
    const char *element = elements[report->verdict];
    const char *reasons = report->reasons ? report->reasons : "out of memory";
    const char *listing = report->listing ? report->listing : "";
    fputs("    <testcase classname=\"mmemu\" name=\"", out);
    markup_write_text(out, report->name, strlen(report->name));
    fprintf(out, "\" time=\"%.3f\">\n", (double)report->duration / SECONDS(1));
    if (element) {
        fprintf(out, "      <%s message=\"", element);
        markup_write_text(out, reasons, strcspn(reasons, "\n"));
        fputs("\">", out);
        markup_write_text(out, reasons, strlen(reasons));
        fprintf(out, "</%s>\n", element);
    }
    fputs("      <system-out>", out);
    markup_write_text(out, listing, strlen(listing));
    fputs("</system-out>\n    </testcase>\n", out);
}

void junit_write(FILE *out, const struct report *reports, size_t count)
{
    size_t verdicts[VERDICTS] = {0};
    usec duration = 0;
    for (size_t i = 0; i < count; i++) {
        verdicts[reports[i].verdict]++;
        duration += reports[i].duration;
    }
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"mmemu\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
            "skipped=\"%zu\" time=\"%.3f\">\n",
            count, verdicts[VERDICT_FAIL], verdicts[VERDICT_INCONCLUSIVE],
            verdicts[VERDICT_SKIPPED], (double)duration / SECONDS(1));
    for (size_t i = 0; i < count; i++)
        write_case(out, &reports[i]);
    fputs("  </testsuite>\n</testsuites>\n", out);
}
