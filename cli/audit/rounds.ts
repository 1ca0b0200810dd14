// Plans a few runs, called rounds, in which every group of sites is switched off while every other group is on.
//
// One round for each group would be too slow for a large project. So each group gets its own set of rounds in which it
// is on, and no set contains another. Then, for any two groups, some round has the first on and the second off. (Sets
// like these are known as a Sperner family.) Four rounds are enough for six groups, and ten rounds for 252:
//
//             A    B    C    D    E    F
//   round 1   on   on   off  on   off  off
//   round 2   on   off  on   off  on   off
//   round 3   off  on   on   off  off  on
//   round 4   off  off  off  on   on   on

/** Every way to choose `size` of the numbers from 0 to `total - 1`. */
function combinations(total: number, size: number): number[][] {
  if (size === 0) return [[]];
  if (size > total) return [];
  const last = total - 1;
  return [...combinations(last, size), ...combinations(last, size - 1).map((chosen) => [...chosen, last])];
}

/**
 * Returns the groups to switch off in each round.
 *
 * The caller has already made a run with all the `failing` groups off and all the `passing` groups on. So a failing
 * group's set of rounds may contain that of a passing group. Making it one round larger saves rounds.
 */
export function planRounds<Group>(passing: Group[], failing: Group[]): Group[][] {
  if (passing.length + failing.length === 0) return [];
  for (let roundCount = 1; ; roundCount++) {
    const setSize = Math.floor(roundCount / 2);
    const passingSets = combinations(roundCount, setSize);
    const failingSets = combinations(roundCount, setSize + 1);
    if (passingSets.length < passing.length || failingSets.length < failing.length) continue;

    return Array.from({ length: roundCount }, (_, round) => [
      ...passing.filter((_, index) => !passingSets[index]!.includes(round)),
      ...failing.filter((_, index) => !failingSets[index]!.includes(round)),
    ]);
  }
}
