/* Defining the entries of intrinsic functions. */
#ifndef LIBCL_INTRINSICS_H
#define LIBCL_INTRINSICS_H

#define ENTRY(type, name, parameters, result)                                                      \
    type FTN_##name parameters                                                                     \
    {                                                                                              \
        return result;                                                                             \
    }

/* Defines FTN_NAME, and FTN_NAME$ as the same function. */
#define BOTH_FORMS(type, name, parameters, result)                                                 \
    ENTRY(type, name, parameters, result)                                                          \
    type name##_dollar parameters __asm__("FTN_" #name "$") __attribute__((alias("FTN_" #name)));

#endif
