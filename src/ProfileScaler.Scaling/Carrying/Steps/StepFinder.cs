using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Steps;

/// <summary>Lists the steps of a method in the order of its IL, from the entry to the exit.</summary>
internal sealed class StepFinder(MethodMap method)
{
    /// <summary>The outcome that only the condition of a <c>switch</c> statement has.</summary>
    private const string OtherwiseOfSwitch = "no case";

    private readonly List<Step> steps = [];
    private readonly Dictionary<(int Document, SourceSpan Span), Step> latestAt = [];
    private readonly ILookup<(int Line, int Column), OperandRun> operandsAt = method.Operands.ToLookup(run =>
        (run.Line, run.Column)
    );

    public List<Step> Find()
    {
        steps.Add(new Step(steps.Count, StepKind.Entry, Routine.EntrySegment));
        foreach (var (index, segment) in method.Segments.Index())
        {
            Step? last = null;
            foreach (var statement in segment.Statements.Where(statement => statement.IsCode))
            {
                last = StepOf(statement, index);
                last?.Parts.Add(new StepPart(index, statement));
            }

            // A segment is cut at the first statement after a call, so its calls are all in its last statement.
            last?.Callees.AddRange(segment.Calls.Where(IsInSource).Select(call => call.Target));
            AddDelegates(segment);
            AddCondition(segment.Condition, index, last);
        }

        steps.Add(new Step(steps.Count, StepKind.Exit, Routine.EntrySegment));
        return steps;
    }

    /// <summary>Closures and the search of a switch among strings are laid out differently in each build.</summary>
    private static bool IsInSource(Call call) =>
        call.Kind is CallKind.Direct or CallKind.Virtual
        && (CompilerNames.LocalFunction().IsMatch(call.Target) || !IsGenerated(call.Target));

    private static bool IsGenerated(string signature) =>
        signature.Contains("<>", StringComparison.Ordinal) || signature.StartsWith('<');

    /// <summary>
    /// A new step for a part that starts a statement, and for a later part the one that it continues.
    /// </summary>
    private Step? StepOf(Statement part, int segment)
    {
        var place = (part.Document, part.Span);
        if (part.Role == StatementRole.Start)
        {
            var runs = operandsAt[(part.Span.Line, part.Span.Column)];
            latestAt[place] = new Step(steps.Count, StepKind.Statement, segment)
            {
                Span = part.Span,
                Operands = [.. runs.SelectMany(run => run.Hashes)],
            };
            steps.Add(latestAt[place]);
        }

        return latestAt.GetValueOrDefault(place);
    }

    /// <summary>A delegate that is cached is made in plumbing, which lies within its statement.</summary>
    private void AddDelegates(Segment segment)
    {
        if (segment.Statements is [.., var last] && latestAt.TryGetValue((last.Document, last.Span), out var step))
        {
            step.Delegates.AddRange(
                segment.Calls.Where(call => call.Kind == CallKind.CreateDelegate).Select(call => call.Target)
            );
        }
    }

    private void AddCondition(Condition? condition, int segment, Step? lastInSegment)
    {
        if (condition is { Otherwise: OtherwiseOfSwitch, Arms: [var first, ..] })
        {
            // It is placed where its first section starts, which is after its heading and before all that it leads to.
            var span = first.Span with { EndLine = first.Span.Line, EndColumn = first.Span.Column };
            steps.Add(new Step(steps.Count, StepKind.Switch, segment) { Span = span, Condition = condition });
        }
        else if (lastInSegment?.Segment == segment)
        {
            lastInSegment.Condition = condition;
        }
    }
}
