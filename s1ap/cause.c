#include "s1ap/cause.h"
