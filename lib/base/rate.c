#include "lib/base/rate.h"

#include <string.h>
#include <strings.h>

#include "lib/base/macros.h"

bool rate_parse(const char *text, uint64_t *rate)
{
    static const char *const units[] = {"bps", "kbps", "Mbps", "Gbps", "Tbps", "Pbps"};
    size_t whole = strspn(text, "0123456789");
    const char *fraction = text + whole + (text[whole] == '.');
    size_t decimals = strspn(fraction, "0123456789"), unit = 0;
    const char *suffix = fraction + decimals + (fraction[decimals] == ' ');
    while (unit < COUNT_OF(units) && strcasecmp(suffix, units[unit]) != 0)
        unit++;
    if (!whole || unit == COUNT_OF(units) || decimals > 3 * unit)
        return false;
    *rate = 0;
    for (size_t i = 0; i < whole + 3 * unit; i++) {
        int digit = i < whole ? text[i] : i - whole < decimals ? fraction[i - whole] : '0';
        if (*rate >= INT64_MAX / 10)
            return false;
        *rate = *rate * 10 + (digit - '0');
    }
    return true;
}
