10 REM A ripple with its hidden lines removed, by a floating horizon
20 DIM H(240)
30 DEF FNZ(R) = 330 * COS(R * 10) * EXP(-R * 2.6)
40 ERASE RGB(0, 0, 0)
50 TEXT 60, 940, "z = cos 10r * exp(-2.6r)", 2
60 FOR J = 0 TO 40
70   Y = J / 20 - 1 : SEEN = 0
80   FOR I = 0 TO 160
90     X = I / 80 - 1 : K = I + 2 * J
100    Z = FNZ(SQR(X * X + Y * Y))
110    U = 32 + 4 * K : V = 200 + 13 * J + Z
120    IF V < H(K) THEN SEEN = 0 : GOTO 160
130    H(K) = V : L = .5 + ATN(Z / 30 - .5) / PI
140    COLOUR RGB(255 * L, 255 - 255 * ABS(2 * L - 1), 255 - 255 * L)
150    IF SEEN THEN DRAW U, V ELSE MOVE U, V : SEEN = 1
160  NEXT I
170  DISPLAY
180 NEXT J
