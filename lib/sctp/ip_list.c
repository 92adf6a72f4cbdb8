#include "lib/sctp/ip_list.h"

#include <stdio.h>

bool ip_list_has(const struct ip_list *list, const struct ip *ip)
{
    for (size_t i = 0; i < list->count; i++)
        if (ip_equal(&list->items[i], ip))
            return true;
    return false;
}

bool ip_list_add(struct ip_list *list, const struct ip *ip)
{
    if (ip_list_has(list, ip))
        return true;
    if (list->count == IP_LIST_MAX)
        return false;
    list->items[list->count++] = *ip;
    return true;
}

struct ip_list ip_list_of(const struct ip *primary, const struct ip_list *secondary)
{
    struct ip_list list = {1, {*primary}};
    for (size_t i = 0; i < secondary->count; i++)
        ip_list_add(&list, &secondary->items[i]);
    return list;
}

char *ip_list_format(const struct endpoint *primary, const struct ip_list *secondary,
                     char text[IP_LIST_TEXT])
{
    struct ip_list list = ip_list_of(&primary->ip, secondary);
    char one[ADDRESS_TEXT];
    int size = 0;
    for (size_t i = 0; i < list.count; i++)
        size += snprintf(text + size, IP_LIST_TEXT - size, "%s%s", i ? "+" : "",
                         endpoint_format(&(struct endpoint){list.items[i], primary->port}, one));
    return text;
}
