// Divide the title area that the step before has found.

[TitleArea]
"title.syn" : .
