10 REM PRINT and INPUT alone
20 RANDOMIZE
30 N = INT(100 * RND) + 1
40 PRINT "I am thinking of a number from 1 to 100."
50 INPUT "Your guess"; G : TRIES = TRIES + 1
60 IF G < N THEN PRINT "Higher." : GOTO 50
70 IF G > N THEN PRINT "Lower." : GOTO 50
80 PRINT "Yes! That took"; TRIES; "tries."
