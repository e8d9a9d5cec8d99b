/* The indexes. A line has an index's number, a technique and a format. */
/* Technique 0 makes a key of each line that the format gives. */

/* 100 = Authors */
100 0 &nom('100')/, &nom('110')/, &nom('111')/
100 0 (&norole(&nom('700'))/), (&norole(&nom('710'))/), (&nom('711')/)

/* 245 = Titles */
/* &filing moves an article to the end. */
245 0 &filing(v245)/, &filing(v240)/, &filing(v243)/, (&filing(v740)/), (&filing(v745)/)
245 0 &subfields('bijkl:', v245), (&subfields('hijk:', v248)), (&subfields('t:', v700))

/* 246 = Words of titles */
/* Technique 4 takes each word, but for those in catmarc.stw. */
246 4 &filing(v245)/, &subfields('bijkl:', v245)

/* 650 = Subjects */
650 0 (&nom('600')/), (&nom('610')/), (&nom('611')/), (&nom('640')/), (&nom('645')/)
650 0 (&nom('650')/), (&nom('651')/)

/* 21 = ISBN */
/* Technique 5 puts the prefix between the slashes before each key. */
21 5 '/ISBN /', (v21^a/, v21^z/)
