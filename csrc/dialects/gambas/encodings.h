// The operations that write a string for HTML, a URL, Gambas's source, a shell or Base64, and that read it back.
#ifndef EXPR_DIALECTS_GAMBAS_ENCODINGS_H
#define EXPR_DIALECTS_GAMBAS_ENCODINGS_H

#include "value/operator.h"

bool gambas_html(Call *call);
bool gambas_url(Call *call);
bool gambas_from_url(Call *call);
bool gambas_quote(Call *call);
bool gambas_unquote(Call *call);
bool gambas_shell(Call *call);
bool gambas_base64(Call *call);
bool gambas_from_base64(Call *call);

#endif
