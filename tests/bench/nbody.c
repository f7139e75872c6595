#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static double root(double x) {
  double guess = 0;
  int i = 0;
  guess = 0.5 + x / 4.0;
  for (i = 0; i < 5; i += 1) {
    guess = (guess + x / guess) / 2.0;
  }
  return guess;
}

static void advance(double * x, double * y, double * vx, double * vy, double * mass, int n) {
  double dx = 0;
  double dy = 0;
  double square = 0;
  double pull = 0;
  int i = 0;
  int j = 0;
  for (i = 0; i < n; i += 1) {
    for (j = i + 1; j < n; j += 1) {
      dx = x[i] - x[j];
      dy = y[i] - y[j];
      square = dx * dx + dy * dy + 0.5;
      pull = 0.001 / (square * root(square));
      vx[i] = vx[i] - dx * mass[j] * pull;
      vy[i] = vy[i] - dy * mass[j] * pull;
      vx[j] = vx[j] + dx * mass[i] * pull;
      vy[j] = vy[j] + dy * mass[i] * pull;
    }
  }
  for (i = 0; i < n; i += 1) {
    x[i] = x[i] + 0.001 * vx[i];
    y[i] = y[i] + 0.001 * vy[i];
  }
}

int main(void) {
  static double x[30];
  static double y[30];
  static double vx[30];
  static double vy[30];
  static double mass[30];
  int rounds = 0;
  int i = 0;
  int r = 0;
  int count = 0;
  rounds = readint();
  for (i = 0; i < 30; i += 1) {
    x[i] = i % 6 - 2.5;
    y[i] = i / 6 - 2.0;
    vx[i] = 0.3 * y[i];
    vy[i] = (-0.3) * x[i];
    mass[i] = 1.0 + i % 4;
  }
  for (r = 0; r < rounds; r += 1) {
    advance(x, y, vx, vy, mass, 30);
    if (x[r % 30] > y[r % 7]) {
      count = count + 1;
    }
  }
  printf("%d\n", count);
  return 0;
}
