using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// qmax(j): the product of the bounds of the loops around a segment, summed over all calls that reach its method.
/// Bishop (2002), section 3.4. It is infinite where a limit is unknown.
/// </summary>
internal sealed class MaximumRates
{
    private const string Unexplained = "It ran more often than its instrumented callers allow.";

    private readonly ProgramModel program;
    private readonly Dictionary<CallNode, double> arriving = [];
    private readonly Dictionary<CallNode, double> entries = [];
    private readonly Dictionary<CallNode, Bound> repeatedBy = [];

    private MaximumRates(ProgramModel program) => this.program = program;

    /// <summary>The rates, by the profile's rows.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public static double[] Of(ProgramModel program) => new MaximumRates(program).Compute();

    // A call that never happens makes no other, even in a loop with no bound.
    private static double Times(double left, double right) => left == 0 || right == 0 ? 0 : left * right;

    private double[] Compute()
    {
        program.DemandMethods.ForEach(routine => Arrive(routine, program.DemandRate));
        program.Roots.ForEach(root => Arrive(root.Routine, root.MaxRate));
        foreach (var routine in program.Reached)
        {
            routine.Calls.ForEach(call =>
                Arrive(call.Target, program.LimitsOf(routine).PerProcess(call.Segment, bound => bound.Max))
            );
        }

        foreach (var group in program.Groups)
        {
            if (group.Depth is { } depth)
            {
                Recurse(group, depth);
            }
            else
            {
                Enter(group.Members[0], Checked(group.Members[0], Take(group.Members[0])));
            }
        }

        var rates = new double[program.RowCount];
        foreach (var routine in program.Reached)
        {
            SegmentRates(routine).CopyTo(rates, routine.FirstRow);
        }

        return rates;
    }

    private void Recurse(CallGroup group, Bound depth)
    {
        if (depth.Value is not { } deepest)
        {
            var rate = Times(group.Members.Sum(Take), double.PositiveInfinity);
            group.Members.ForEach(member => Enter(member, rate));
            return;
        }

        group.Links.ForEach(link => Enter(link, Take(link)));
        for (
            var level = 1;
            level <= deepest && group.Frames.ConvertAll(Take) is var rates && rates.Exists(rate => rate > 0);
            level++
        )
        {
            group.Frames.Zip(rates).ToList().ForEach(frame => Enter(frame.First, frame.Second));
            group.Links.ForEach(link => Enter(link, Take(link)));
            if (group.Members.TrueForAll(member => double.IsInfinity(entries.GetValueOrDefault(member))))
            {
                break;
            }
        }

        foreach (var routine in group.Members.OfType<Routine>())
        {
            program.Book.Require(depth, routine.Entries, entries.GetValueOrDefault(routine) * program.Book.Demands);
        }
    }

    /// <summary>No recorded profile may exceed a maximum. If one does and no limit is to blame, the maximum is not known.</summary>
    private double Checked(CallNode node, double rate)
    {
        var book = program.Book;
        if (node is not Routine routine || !book.Exceeds(routine.Entries, rate * book.Demands))
        {
            return rate;
        }

        if (repeatedBy.TryGetValue(node, out var limit))
        {
            book.Require(limit, routine.Entries, rate * book.Demands);
        }

        book.Open(LimitKind.Calls, routine.Key, routine, 0, routine.Entries / book.Demands, Unexplained);
        return double.PositiveInfinity;
    }

    private void Enter(CallNode node, double rate)
    {
        entries[node] = entries.GetValueOrDefault(node) + rate;
        var limits = node is Routine routine ? program.LimitsOf(routine) : null;
        var repeats = (node as Dispatcher)?.Repeats;
        foreach (var (segment, target) in node.Calls)
        {
            Arrive(target, Times(rate, limits?.PerCall(segment) ?? repeats?.Max ?? 1));
            if (repeats is not null)
            {
                repeatedBy[target] = repeats;
            }
        }
    }

    private double[] SegmentRates(Routine routine)
    {
        var (limits, book, segments) = (program.LimitsOf(routine), program.Book, routine.Map.Segments);
        double[] rates =
        [
            .. segments.Select(
                (_, index) =>
                    Times(entries.GetValueOrDefault(routine), limits.PerCall(index))
                    + limits.PerProcess(index, bound => bound.Max)
            ),
        ];

        // A state machine's plumbing also runs on the way out at each suspension, and on the way back in.
        var suspensions = routine.Suspensions.Sum(index => rates[index]);
        for (var index = 0; index < rates.Length; index++)
        {
            rates[index] += segments[index].Length == 0 ? suspensions : 0;
            if (book.Exceeds(routine.Counts[index], rates[index] * book.Demands))
            {
                rates[index] = double.PositiveInfinity;
                book.Open(LimitKind.Calls, routine.Key, routine, index, routine.Entries / book.Demands, Unexplained);
            }
        }

        return rates;
    }

    private void Arrive(CallNode node, double rate) => arriving[node] = arriving.GetValueOrDefault(node) + rate;

    private double Take(CallNode node) => arriving.Remove(node, out var rate) ? rate : 0;
}
