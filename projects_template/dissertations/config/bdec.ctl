// BDEC takes out the words that stand apart from the entry, so that no grammar need expect them.
// The first rule that holds takes the word.

// The number in the German yearly list of theses. It stands at the right of any line.
[Shelfmark]
matches("\[U\d\d\.\d+")

// A stamp or a cataloguer's initials: a short word, far to the right of the rest of its line.
[Margin]
wordnumber = wordcount and wordnumber > 1 and gapbefore >= 6 and length <= 3 and row > 1
