/* A whole Motif program. Build it with: quadrant cc hello.c -lXm -lXt -lX11 */
#include <Xm/PushB.h>
#include <stdio.h>

static void greet(Widget button, XtPointer name, XtPointer details)
{
    (void)details;
    printf("%s says hello to %s\n", XtName(button), (char *)name);
}

int main(int argc, char **argv)
{
    XtAppContext app;
    Widget shell = XtAppInitialize(&app, "Hello", NULL, 0, &argc, argv, NULL, NULL, 0);
    Widget button = XmCreatePushButton(shell, "Press me", NULL, 0);

    XtAddCallback(button, XmNactivateCallback, greet, "the world");
    XtManageChild(button);
    XtRealizeWidget(shell);
    XtAppMainLoop(app);
    return 0;
}
