/* Lists such as r=5,remove=2,0,1,t=9, in which a value runs on over commas until the next KEY=. */
#ifndef CENSOR_BASE_KEY_VALUE_H
#define CENSOR_BASE_KEY_VALUE_H

#include "base/span.h"

struct key_value {
    struct span whole, key;
    struct span value; /* its text is NULL if the item has no = */
};

/* Takes the next item off `rest`, untrimmed. After the last, rest->text is NULL. */
struct key_value key_value_take(struct span *rest);

#endif
