/* The 20-node brick by the textbook's formulas, in VTK's order. The signs are constants. */

#define CORNER(i, a, b, c)                                                                \
    n[i] = 0.125 * (1 + a * x) * (1 + b * y) * (1 + c * z) * (a * x + b * y + c * z - 2); \
    d[3 * i] = 0.125 * a * (1 + b * y) * (1 + c * z) * (2 * a * x + b * y + c * z - 1);   \
    d[3 * i + 1] = 0.125 * b * (1 + a * x) * (1 + c * z) * (a * x + 2 * b * y + c * z - 1); \
    d[3 * i + 2] = 0.125 * c * (1 + a * x) * (1 + b * y) * (a * x + b * y + 2 * c * z - 1)

/* The edge along u, at v = b and w = c; U, V and W are the numbers of those axes. */
#define EDGE(i, u, v, w, U, V, W, b, c)                    \
    n[i] = 0.25 * (1 - u * u) * (1 + b * v) * (1 + c * w); \
    d[3 * i + U] = -0.5 * u * (1 + b * v) * (1 + c * w);   \
    d[3 * i + V] = 0.25 * b * (1 - u * u) * (1 + c * w);   \
    d[3 * i + W] = 0.25 * c * (1 - u * u) * (1 + b * v)
#define ALONG_X(i, b, c) EDGE(i, x, y, z, 0, 1, 2, b, c)
#define ALONG_Y(i, b, c) EDGE(i, y, x, z, 1, 0, 2, b, c)
#define ALONG_Z(i, b, c) EDGE(i, z, x, y, 2, 0, 1, b, c)

void textbook(const double *point, double *n, double *d)
{
    const double x = point[0], y = point[1], z = point[2];
    CORNER(0, -1, -1, -1); CORNER(1, 1, -1, -1); CORNER(2, 1, 1, -1); CORNER(3, -1, 1, -1);
    CORNER(4, -1, -1, 1);  CORNER(5, 1, -1, 1);  CORNER(6, 1, 1, 1);  CORNER(7, -1, 1, 1);
    ALONG_X(8, -1, -1);    ALONG_Y(9, 1, -1);    ALONG_X(10, 1, -1);  ALONG_Y(11, -1, -1);
    ALONG_X(12, -1, 1);    ALONG_Y(13, 1, 1);    ALONG_X(14, 1, 1);   ALONG_Y(15, -1, 1);
    ALONG_Z(16, -1, -1);   ALONG_Z(17, 1, -1);   ALONG_Z(18, 1, 1);   ALONG_Z(19, -1, 1);
}
