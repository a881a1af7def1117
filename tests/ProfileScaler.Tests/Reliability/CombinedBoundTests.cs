using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Systems;

namespace ProfileScaler.Tests.Reliability;

/// <summary>Checks the bound against calculations that try every state of the hardware and of the software.</summary>
public sealed class CombinedBoundTests
{
    private const double Confidence = 0.9;
    private const double Noise = 1e-12;
    private static readonly double LogInverseAlpha = Math.Log(10);

    [Fact]
    public void The_bound_lies_between_the_worst_case_and_the_mean_over_hardware_states() =>
        SmallStructures.Sample(300, random =>
        {
            var system = SmallSystem.Random(random, mostComponents: 6);
            var bound = system.Bound();

            Assert.InRange(bound.Bound, system.WorstCase() * (1 - Noise), system.MeanOverHardware() * (1 + Noise));
            Assert.Equal(system.ChanceGiven(software: 0), bound.HardwareAlone, bound.HardwareAlone * Noise);
            Assert.Equal(system.NMinGiven(hardware: 0), bound.NMin);
            Assert.False(bound.IsCoarse);
        });

    [Fact]
    public void A_tree_that_is_too_large_for_its_diagram_still_has_a_safe_bound()
    {
        var coarseResults = 0;
        SmallStructures.Sample(120, random =>
        {
            var system = SmallSystem.Random(random, mostComponents: 7);
            var bound = CombinedBound.Of(
                system.Structure,
                system.Tests,
                system.HardwareByName,
                Confidence,
                diagramBudget: random.Next(10)
            );

            Assert.InRange(bound.Bound, system.WorstCase() * (1 - Noise), 1);
            Assert.InRange(bound.HardwareAlone, system.ChanceGiven(software: 0) * (1 - Noise), 1);
            coarseResults += bound.IsCoarse ? 1 : 0;
        });
        Assert.InRange(coarseResults, 20, 100);
    }

    [Fact]
    public void Giving_up_on_one_gate_leaves_the_diagrams_of_the_others_exact()
    {
        var gatesChecked = 0;
        SmallStructures.Sample(150, random =>
        {
            var tree = SmallStructures.Random(random, mostComponents: 8);
            int[] leaves = [.. Enumerable.Range(0, tree.Components.Length)];
            var module = new TreeModule(tree.Top, leaves, [.. tree.Gates]);
            var diagrams = new DiagramCompiler(stepBudget: random.Next(60, 400)).CompileLowerGates(module);
            foreach (var (gate, diagram) in diagrams.Where(pair => tree.IsGate(pair.Key)))
            {
                var below = new SystemStructure(tree.Components, tree.Gates[..(gate - leaves.Length + 1)]);
                Assert.All(Enumerable.Range(0, 1 << leaves.Length), state =>
                    Assert.Equal(below.Fails([.. leaves.Select(leaf => Has(state, leaf))]), Fails(diagram, state))
                );
                gatesChecked++;
            }
        });
        Assert.True(gatesChecked > 50);
    }

    [Fact]
    public void Another_order_of_leaves_keeps_the_cutsets() => SmallStructures.Sample(40, random =>
        {
            var tree = SmallStructures.Random(random, mostComponents: 6);
            var module = new TreeModule(tree.Top, [.. Enumerable.Range(0, tree.Components.Length)], [.. tree.Gates]);
            TreeModule[] orders =
            [
                LeafOrder.Clustered(module),
                LeafOrder.MostSharedFirst(module),
                LeafOrder.SmallestFirst(module),
                LeafOrder.LargestFirst(module),
            ];
            Assert.All(orders, order =>
            {
                var cutsets = SmallStructures.Cutsets(new SystemStructure(tree.Components, [.. order.Gates]));
                Assert.Equal(
                    SmallStructures.Cutsets(tree).Select(cutset => cutset.Sum(component => 1 << component)),
                    cutsets.Select(cutset => cutset.Sum(leaf => 1 << order.Leaves[leaf])).Order()
                );
            });
        });

    // The sums of these tests are too many to keep apart. One channel must work, and its hardware fails half the time.
    [Fact]
    public void Joining_the_steps_of_a_curve_raises_the_bound_only_a_little() => SmallStructures.Sample(5, random =>
        {
            const int Channels = 9;
            var structure = SystemModel.Read([
                $"parallel({string.Join(',', Enumerable.Range(0, Channels).Select(i => $"c{i}"))})",
            ]);
            long?[] tests = [.. structure.Components.Select(_ => (long?)random.Next(1000, 3000))];
            var system = new SmallSystem(structure, tests, [.. tests.Select(_ => 0.5)]);

            var worstCase = system.WorstCase();
            Assert.InRange(system.Bound().Bound, worstCase * (1 - Noise), worstCase * 1.1);
        });

    // A bound is wrong only if software that is worse than it passes every test. This finds the exact chance of that.
    [Fact]
    public void Software_that_breaks_the_bound_passes_its_tests_with_a_chance_of_at_most_alpha()
    {
        var highestChanceOfPassing = 0.0;
        SmallStructures.Sample(300, random =>
        {
            var system = SmallSystem.Random(random, mostComponents: 5);
            var bound = system.Bound().Bound;
            var states = system.SoftwareStates.ToArray();
            int[] faults = random.GetItems(states, random.Next(1, 4));
            var ifNone = system.ChanceGiven(software: 0);
            var rise = faults.Sum(state => system.ChanceGiven(state) - ifNone);

            // Each fault shows on this share of demands, which takes the system just above the bound.
            var share = ((bound * (1 + 1e-9)) - ifNone) / rise;
            if (rise > Noise && share * faults.Length <= 1)
            {
                double ChanceOfPassing(long? tests, int component) =>
                    Math.Pow(1 - (share * faults.Count(state => Has(state, component))), tests ?? 0);

                var chance = system.Tests.Select(ChanceOfPassing).Aggregate((product, next) => product * next);
                highestChanceOfPassing = Math.Max(highestChanceOfPassing, chance);
            }
        });
        Assert.InRange(highestChanceOfPassing, 0.099, 0.1);
    }

    [Fact]
    public void With_perfect_hardware_it_is_the_bound_on_the_software() => SmallStructures.Sample(50, random =>
        {
            var structure = SmallStructures.Random(random, mostComponents: 8);
            long[] tests = [.. structure.Components.Select(_ => random.NextInt64(1_000_000_000_000))];
            var nMin = SmallStructures.Cutsets(structure).Min(cutset => cutset.Sum(component => tests[component]));
            var system = new SmallSystem(structure, [.. tests], new double[tests.Length]);

            Assert.Equal(1, system.Bound().Bound * nMin / LogInverseAlpha, Noise);
        });

    private static bool Fails(DecisionDiagram diagram, int state)
    {
        var node = diagram.Root;
        while (node >= DecisionDiagram.FirstBranch)
        {
            node = Has(state, diagram[node].Leaf) ? diagram[node].IfFailed : diagram[node].IfWorking;
        }

        return node == DecisionDiagram.Fails;
    }

    private static bool Has(int state, int component) => ((state >> component) & 1) == 1;

    /// <summary>A state of the hardware or of the software has a bit for each component, set if it fails.</summary>
    private sealed record SmallSystem(SystemStructure Structure, long?[] Tests, double[] Hardware)
    {
        private readonly bool[] fails =
        [
            .. Enumerable
                .Range(0, 1 << Tests.Length)
                .Select(state => Structure.Fails([.. Tests.Select((_, i) => Has(state, i))])),
        ];

        private readonly double[] chanceOfHardware =
        [
            .. Enumerable
                .Range(0, 1 << Tests.Length)
                .Select(state =>
                    Hardware
                        .Select((chance, i) => Has(state, i) ? chance : 1 - chance)
                        .Aggregate((product, next) => product * next)
                ),
        ];

        public Dictionary<string, double> HardwareByName => Structure.Components.Zip(Hardware).ToDictionary();

        public IEnumerable<int> SoftwareStates =>
            States.Where(state => Tests.Index().All(tests => tests.Item is not null || !Has(state, tests.Index)));

        private IEnumerable<int> States => Enumerable.Range(0, fails.Length);

        public static SmallSystem Random(Random random, int mostComponents)
        {
            var structure = SmallStructures.Random(random, mostComponents);
            long?[] kindsOfTests = [null, 0, 1, 40, random.Next(5000), random.Next(5000), random.Next(5000), 1_000_000];
            double[] kindsOfHardware = [0, 1e-9, 1e-4, 1e-3, 0.01, 0.1, random.NextDouble(), random.Next(2)];
            var count = structure.Components.Length;
            return new(structure, random.GetItems(kindsOfTests, count), random.GetItems(kindsOfHardware, count));
        }

        public CombinedBound Bound() => CombinedBound.Of(Structure, Tests, HardwareByName, Confidence);

        public double ChanceGiven(int software) =>
            States.Where(hardware => fails[hardware | software]).Sum(hardware => chanceOfHardware[hardware]);

        public long? NMinGiven(int hardware) =>
            SoftwareStates.Where(software => fails[hardware | software]).Min(software => (long?)TestsOf(software));

        public double MeanOverHardware()
        {
            double BoundGiven(int hardware) =>
                NMinGiven(hardware) is long nMin ? Math.Min(1, LogInverseAlpha / nMin) : 0;
            return States.Sum(hardware => chanceOfHardware[hardware] * BoundGiven(hardware));
        }

        /// <summary>
        /// The most that any mix of software states can fail, if their mean tests are at most ln(1/α). This linear
        /// program has two constraints, so each of its corners has two states at most.
        /// </summary>
        public double WorstCase()
        {
            var states = SoftwareStates.Select(state => (Tests: TestsOf(state), Chance: ChanceGiven(state))).ToList();
            var within = states.FindAll(state => state.Tests <= LogInverseAlpha);
            var mixes =
                from low in within
                from high in states.Where(state => state.Tests > LogInverseAlpha)
                let share = (LogInverseAlpha - low.Tests) / (high.Tests - low.Tests)
                select (share * high.Chance) + ((1 - share) * low.Chance);
            return mixes.Concat(within.Select(state => state.Chance)).Max();
        }

        private long TestsOf(int software) => Tests.Where((_, component) => Has(software, component)).Sum() ?? 0;
    }
}
