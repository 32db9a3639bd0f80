/* A program's own widget, whose fields follow those of Motif's, and which inherits its methods. */
#include <X11/StringDefs.h>
#include <Xm/ManagerP.h>
#include <Xm/PrimitiveP.h>
#include <Xm/PushB.h>
#include <Xm/RowColumn.h>
#include <Xm/VendorSP.h>

#include "check.h"

typedef struct {
    CorePart core;
    XmPrimitivePart primitive;
    int answer[3];
} OwnRec;

#define ANSWER(name, i)                                                                            \
    {                                                                                              \
        name, "Answer", XmRInt, sizeof(int), XtOffsetOf(OwnRec, answer[i]), XmRString, "42"        \
    }
static XtResource resources[] = {ANSWER("a", 0), ANSWER("b", 1), ANSWER("c", 2)};

static XmPrimitiveClassRec own_class = {
    .core_class = {.superclass = (WidgetClass)&xmPrimitiveClassRec,
                   .class_name = "Own",
                   .widget_size = sizeof(OwnRec),
                   .realize = XtInheritRealize,
                   .resources = resources,
                   .num_resources = XtNumber(resources),
                   .version = XtVersion,
                   .tm_table = XtInheritTranslations},
    .primitive_class = {.border_highlight = XmInheritBorderHighlight},
};

int main(int argc, char **argv)
{
    XtAppContext app;

    CHECK_EQ(xmPrimitiveClassRec.core_class.widget_size, sizeof(XmPrimitiveRec));
    CHECK_EQ(xmManagerClassRec.core_class.widget_size, sizeof(XmManagerRec));
    CHECK_STR(XmNlabelString, "labelString");
    CHECK_STR(XtNwidth, "width");
    CHECK_STR(XtNtitle, "title");

    Widget shell = XtAppInitialize(&app, "Subclass", NULL, 0, &argc, argv, NULL, NULL, 0);
    Widget row = XtCreateManagedWidget("row", xmRowColumnWidgetClass, shell, NULL, 0);
    Widget own = XtVaCreateManagedWidget("own", (WidgetClass)&own_class, row, XmNwidth, 20,
                                         XmNheight, 20, NULL);
    XtCreateManagedWidget("button", xmPushButtonWidgetClass, row, NULL, 0);
    XtRealizeWidget(shell);
    XSync(XtDisplay(shell), False);

    CHECK(XtIsRealized(own));
    CHECK(own_class.primitive_class.border_highlight ==
          xmPrimitiveClassRec.primitive_class.border_highlight);
    for (int i = 0; i < 3; i++)
        CHECK_EQ(((OwnRec *)own)->answer[i], 42);

    /* Only Motif's vendor shell, which takes the place of Xt's, has this resource. */
    unsigned char response = 99;
    XtVaGetValues(shell, XmNdeleteResponse, &response, NULL);
    CHECK_EQ(response, XmDESTROY);
    return 0;
}
