/* The addresses of one multi-homed endpoint. A zeroed list is empty. */
#pragma once

#include "lib/base/address.h"

enum { IP_LIST_MAX = 8, IP_LIST_TEXT = IP_LIST_MAX * ADDRESS_TEXT };

struct ip_list {
    uint8_t count;
    struct ip items[IP_LIST_MAX];
};

bool ip_list_has(const struct ip_list *list, const struct ip *ip);

/* Adds it unless it is there. False if there is no room. */
bool ip_list_add(struct ip_list *list, const struct ip *ip);

/* The primary address, followed by the others. */
struct ip_list ip_list_of(const struct ip *primary, const struct ip_list *secondary);

/* "10.1.0.1:36412+10.2.0.1:36412" */
char *ip_list_format(const struct endpoint *primary, const struct ip_list *secondary,
                     char text[IP_LIST_TEXT]);
