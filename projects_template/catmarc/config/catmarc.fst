21 5 '/ISBN /', (v21^a/, v21^z/) /* Technique 5 puts the prefix before each number. */
100 0 &nom('100')/, &nom('110')/, &nom('111')/ /* Technique 0 makes a key of each line. */
100 0 (&norole(&nom('700'))/), (&norole(&nom('710'))/), (&nom('711')/)
245 0 &filing(v245)/, &filing(v240)/, &filing(v243)/ /* An article moves to the end. */
245 0 &subfields('bijkl:', v245), (&subfields('hijk:', v248)), (&subfields('t:', v700))
246 4 &filing(v245)/, &subfields('bijkl:', v245) /* Technique 4 takes each word but the stop words. */
650 0 (&nom('600')/), (&nom('610')/), (&nom('611')/), (&nom('640')/), (&nom('645')/)
650 0 (&nom('650')/), (&nom('651')/)
