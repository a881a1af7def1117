using System.Numerics;
using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Tests.Reliability;

public sealed class CutsetSearchTests
{
    // A diagram budget of 0 leaves the work to the integer program.
    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1000, 999_999_999_999_990)]
    [InlineData(0, 0)]
    [InlineData(0, 999_999_999_999_990)]
    public void The_lightest_cutset_is_minimal_and_as_light_as_any(int diagramBudget, long offset) =>
        SmallStructures.Sample(200, random =>
        {
            var structure = SmallStructures.Random(random, 9);
            long[] weights = [.. structure.Components.Select(_ => offset + random.Next(6))];
            var search = new CutsetSearch(structure, diagramBudget);
            var least = SmallStructures.Cutsets(structure).Min(cutset => cutset.Sum(component => weights[component]));

            var found = search.Lightest(weights);

            Assert.Equal(least, found.Sum(component => weights[component]));
            Assert.True(SmallStructures.Fails(structure, found));
            Assert.All(found, member => Assert.False(SmallStructures.Fails(structure, [.. found.Except([member])])));
            Assert.Equal(
                least / 7.0,
                search.Lightest([.. weights.Select(weight => weight / 7.0)]).Sum(component => weights[component]) / 7.0,
                least * 1e-14
            );
        });

    [Fact]
    public void Shortest_success_paths_are_counted_without_being_listed() => SmallStructures.Sample(200, random =>
        {
            var structure = SmallStructures.Random(random, 9);
            var shortest = SmallStructures
                .SuccessPaths(structure)
                .GroupBy(path => path.Length)
                .MinBy(group => group.Key)!
                .ToList();

            var (one, through) = new CutsetSearch(structure).ShortestPaths();

            Assert.Contains(one, shortest);
            Assert.Contains(new CutsetSearch(structure, diagramBudget: 0).ShortestPaths().One, shortest);
            Assert.Equal(
                structure.Components.Select(
                    (_, component) => (BigInteger)shortest.Count(path => path.Contains(component))
                ),
                through!
            );
        });

    [Fact]
    public void A_very_deep_tree_does_not_overflow_the_stack()
    {
        // Each gate is "the one before, and one more", and the top also takes the first of them in series.
        const int Depth = 30_000;
        var chain = Enumerable
            .Range(1, Depth - 1)
            .Select(next => new Gate(2, [next, next == 1 ? 0 : Depth + next - 2]));
        var structure = new SystemStructure(
            [.. Enumerable.Range(0, Depth).Select(component => $"c{component}")],
            [.. chain, new Gate(1, [(2 * Depth) - 2, 0])]
        );

        Assert.Equal([0], new CutsetSearch(structure).Lightest([.. Enumerable.Repeat(1L, Depth)]));
    }
}
