using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Decides which counts need no increment. Where nothing can throw between one segment's entry and another's,
/// the recorder adds the first count to the second when it takes a snapshot.
/// </summary>
internal sealed class ProbePlan
{
    private readonly Dictionary<MethodDefinition, int> firstCounters = [];
    private readonly HashSet<int> derived = [];
    private readonly HashSet<(MethodDefinition Caller, int Offset)> certainCalls = [];
    private readonly HashSet<MethodDefinition> quiet;

    /// <param name="methods">A module's counted methods, in the order of their counters.</param>
    /// <param name="tuned">False for one plain counter in each segment.</param>
    public ProbePlan(IReadOnlyList<MethodBlocks> methods, bool tuned)
    {
        Methods = methods;
        var next = 0;
        foreach (var method in methods)
        {
            firstCounters[method.Method] = next;
            next += method.Blocks.Count;
        }

        Quiet = tuned ? QuietMethods.Among(methods) : [];
        quiet = [.. Quiet.Select(method => method.Method)];

        // Callers come first, so that each count is whole before it is passed on.
        foreach (
            var method in tuned
                ? methods.Where(method => !quiet.Contains(method.Method)).Concat(Enumerable.Reverse(Quiet))
                : []
        )
        {
            Derive(method);
        }
    }

    public IReadOnlyList<MethodBlocks> Methods { get; }

    /// <summary>The methods whose callers go to a twin.</summary>
    public List<MethodBlocks> Quiet { get; }

    /// <summary>The additions to make, in order.</summary>
    public List<(int From, int To)> Derivations { get; } = [];

    public int Counter(MethodDefinition method, int segment = 0) => firstCounters[method] + segment;

    public bool IsDerived(int counter) => derived.Contains(counter);

    /// <summary>The quiet method that an instruction calls, if its twin is to take the call.</summary>
    public MethodDefinition? Redirected(Instruction instruction) =>
        QuietMethods.Callee(instruction) is { } callee && quiet.Contains(callee) ? callee : null;

    /// <summary>Whether the callee's count is derived from the calling segment's. If not, the caller increments it.</summary>
    public bool IsCertain(MethodDefinition caller, Instruction call) => certainCalls.Contains((caller, call.Offset));

    private void Derive(MethodBlocks method)
    {
        var hazards = new Hazards(method.Method, quiet);
        var body = method.Method.Body;

        // A handler's bounds end a block as well, and are left alone.
        var joins = body
            .Instructions.SelectMany(instruction => instruction.Targets)
            .Concat(
                body.ExceptionHandlers.SelectMany(clause =>
                    new[] { clause.TryStart, clause.TryEnd, clause.FilterStart, clause.HandlerStart, clause.HandlerEnd }
                )
            )
            .ToHashSet();
        foreach (var block in method.Blocks)
        {
            var (counter, safe) = (Counter(method.Method, block.Index), hazards.SafeLength(block));
            foreach (var call in block.Code[..safe].Where(instruction => Redirected(instruction) is not null))
            {
                certainCalls.Add((method.Method, call.Offset));
                Derivations.Add((counter, Counter((MethodDefinition)call.Operand)));
            }

            if (
                safe == block.Code.Count
                && block.Last is { FallsThrough: true, Targets: [], Next: { } next }
                && !joins.Contains(next)
            )
            {
                derived.Add(counter + 1);
                Derivations.Add((counter, counter + 1));
            }
        }
    }
}
