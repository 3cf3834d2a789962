10 REM A wheel rolls inside a ring, with a pen in it
20 RING = 23 : WHEEL = 8 : ARM = 12
30 ERASE RGB(0, 0, 85) : ORIGIN 512, 512
40 T = 0 : GOSUB 100 : MOVE X, Y
50 FOR T = 0 TO 2 * PI * WHEEL STEP PI / 120
60   COLOUR RGB(190 + 65 * COS(T / 8), 170 + 85 * SIN(T / 8), 170 - 85 * COS(T / 4))
70   GOSUB 100 : DRAW X, Y
80 NEXT T
90 END
100 D = RING - WHEEL : S = 480 / (D + ARM)
110 X = S * (D * COS(T) + ARM * COS(T * D / WHEEL))
120 Y = S * (D * SIN(T) - ARM * SIN(T * D / WHEEL))
130 RETURN
