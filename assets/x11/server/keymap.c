/* The keyboard's layout: a US one, with keys for all of Latin-1 and spare keys for anything else.
 */
#include "server.h"

#include <X11/keysym.h>

#include "xkbsrv.h"

enum { FIRST_KEY = 9, LAST_KEY = 255, LEVELS = 2 };

/* Each pair is what a key gives without and with Shift. */
static const char punctuation[] = "1!2@3#4$5%6^7&8*9(0)`~-_=+[{]}\\|;:'\",<.>/?";

static const struct {
    uint16_t first, last;
} plain_keys[] = {
    {XK_space, XK_space},       {XK_BackSpace, XK_Tab},
    {XK_Return, XK_Return},     {XK_Pause, XK_Scroll_Lock},
    {XK_Escape, XK_Escape},     {XK_Delete, XK_Delete},
    {XK_Home, XK_End},          {XK_Select, XK_Print},
    {XK_Insert, XK_Insert},     {XK_Undo, XK_Undo},
    {XK_Menu, XK_Help},         {XK_Num_Lock, XK_Num_Lock},
    {XK_KP_Enter, XK_KP_Enter}, {XK_KP_Multiply, XK_KP_9},
    {XK_KP_Equal, XK_F12},      {XK_nobreakspace, XK_questiondown},
    {XK_multiply, XK_multiply}, {XK_ssharp, XK_ssharp},
    {XK_division, XK_division}, {XK_ydiaeresis, XK_ydiaeresis},
};

/* Alt is also Meta, as HP's Extend char key was. The keypad gives digits without Num Lock. */
static const struct {
    uint16_t plain, shifted;
    uint8_t mask;
} modifier_keys[] = {
    {XK_Shift_L, NoSymbol, ShiftMask},     {XK_Shift_R, NoSymbol, ShiftMask},
    {XK_Control_L, NoSymbol, ControlMask}, {XK_Control_R, NoSymbol, ControlMask},
    {XK_Alt_L, XK_Meta_L, Mod1Mask},       {XK_Alt_R, XK_Meta_R, Mod1Mask},
    {XK_Super_L, NoSymbol, Mod4Mask},      {XK_Super_R, NoSymbol, Mod4Mask},
    {XK_Caps_Lock, NoSymbol, LockMask},
};

static int first_spare, next_spare;

static void add_letters(KeySym (*keys)[LEVELS], int *key, KeySym first, KeySym last)
{
    for (KeySym letter = first; letter <= last; letter++, ++*key)
        keys[*key][0] = letter, keys[*key][1] = letter - (XK_a - XK_A);
}

void load_keymap(DeviceIntPtr keyboard)
{
    KeySym keys[MAP_LENGTH][LEVELS] = {0};
    CARD8 modifiers[MAP_LENGTH] = {0};
    KeySymsRec map = {keys[FIRST_KEY], FIRST_KEY, LAST_KEY, LEVELS};
    int key = FIRST_KEY;

    for (size_t i = 0; i < ARRAY_SIZE(modifier_keys); i++, key++) {
        keys[key][0] = modifier_keys[i].plain, keys[key][1] = modifier_keys[i].shifted;
        modifiers[key] = modifier_keys[i].mask;
    }
    add_letters(keys, &key, XK_a, XK_z);
    for (const char *pair = punctuation; *pair; pair += LEVELS, key++)
        keys[key][0] = pair[0], keys[key][1] = pair[1];
    for (size_t i = 0; i < ARRAY_SIZE(plain_keys); i++)
        for (KeySym keysym = plain_keys[i].first; keysym <= plain_keys[i].last; keysym++)
            keys[key++][0] = keysym;
    add_letters(keys, &key, XK_agrave, XK_odiaeresis);
    add_letters(keys, &key, XK_oslash, XK_thorn);
    first_spare = next_spare = key;
    XkbApplyMappingChange(keyboard, &map, FIRST_KEY, LAST_KEY - FIRST_KEY + 1, modifiers,
                          serverClient);
}

/* Clients may have changed the map, so it is the server's own that is searched. */
KeySym keysym_of(KeyCode key, int level)
{
    XkbDescPtr map = inputInfo.keyboard->key->xkbInfo->desc;

    return level < XkbKeyNumSyms(map, key) ? XkbKeySym(map, key, level) : NoSymbol;
}

KeyCode find_key(KeySym keysym, int *level)
{
    for (*level = 0; *level < LEVELS && keysym != NoSymbol; ++*level)
        for (int key = FIRST_KEY; key <= LAST_KEY; key++)
            if (keysym_of(key, *level) == keysym)
                return key;
    return 0;
}

KeyCode bind_spare_key(KeySym keysym, bool *displaced)
{
    KeyCode key = next_spare;
    /* With the keysym at both levels, clients do not take it for a letter that has two cases. */
    KeySymsRec map = {(KeySym[LEVELS]){keysym, keysym}, key, key, LEVELS};

    next_spare = key == LAST_KEY ? first_spare : key + 1;
    *displaced = keysym_of(key, 0) != NoSymbol;
    XkbApplyMappingChange(GetXTestDevice(inputInfo.keyboard), &map, key, 1, NULL, serverClient);
    XkbApplyMappingChange(inputInfo.keyboard, &map, key, 1, NULL, serverClient);
    return key;
}

/* In place of the output of xkbcomp, XKB gets an empty description, and fills in its defaults. */
XkbDescPtr XkbCompileKeymap(DeviceIntPtr, XkbRMLVOSet *)
{
    return XkbAllocKeyboard();
}
