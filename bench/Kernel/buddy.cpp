// The operations of Program.cs, in the same order, on BuDDy.
#include <bdd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

static bdd queens(int n) {
  bdd board = bddtrue;
  for (int row = 0; row < n; row++) {
    bdd some = bddfalse;
    for (int column = 0; column < n; column++) some |= bdd_ithvar(row * n + column);
    board &= some;
  }
  for (int cell = 0; cell < n * n; cell++) {
    bdd alone = bddtrue;
    for (int other = 0; other < n * n; other++) {
      int down = other / n - cell / n, across = other % n - cell % n;
      if (other != cell && (down == 0 || across == 0 || down == across || down == -across)) alone &= bdd_nithvar(cell) | bdd_nithvar(other);
    }
    board &= alone;
  }
  return board;
}

static bdd lights(int n, int width) {
  std::vector<bdd> relations(n * width, bddtrue), cubes(n * width, bddtrue);
  bddPair* back = bdd_newpair();
  bdd seen = bddtrue;
  for (int button = 0; button < n * width; button++) {
    for (int cell = 0; cell < n * width; cell++) {
      if (abs(cell / width - button / width) + abs(cell % width - button % width) > 1) continue;
      relations[button] &= bdd_ithvar(2 * cell) ^ bdd_ithvar(2 * cell + 1);
      cubes[button] &= bdd_ithvar(2 * cell);
    }
    bdd_setpair(back, 2 * button + 1, 2 * button);
    seen &= bdd_nithvar(2 * button);
  }
  for (bdd frontier = seen; frontier != bddfalse; seen |= frontier) {
    bdd next = bddfalse;
    for (int button = 0; button < n * width; button++) next |= bdd_replace(bdd_relprod(frontier, relations[button], cubes[button]), back);
    frontier = next - seen;
  }
  return seen;
}

// Arguments: queens or lights, N, and the nodes and cache entries to start with.
int main(int count, char** arguments) {
  if (count != 5) return 2;
  bool isQueens = std::string(arguments[1]) == "queens";
  int n = atoi(arguments[2]), stride = isQueens ? 1 : 2, width = isQueens ? n : 4;
  bdd_init(atoi(arguments[3]), atoi(arguments[4]));
  bdd_setmaxincrease(1 << 24);
  bdd_gbc_hook(nullptr);
  bdd_setvarnum(stride * n * width);
  bdd cells = bddtrue;
  for (int cell = 0; cell < n * width; cell++) cells &= bdd_ithvar(stride * cell);
  printf("%.0f assignments\n", bdd_satcountset(isQueens ? queens(n) : lights(n, width), cells));
}
