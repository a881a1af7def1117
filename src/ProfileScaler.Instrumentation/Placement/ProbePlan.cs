using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Numbers a module's counters, one for each segment, and decides which increments can be left out. A probe is the
/// code that increments a counter.
/// </summary>
/// <remarks>
/// <para>
/// Where entering one segment is sure to lead to another, the second needs no increment for it. Its count is derived:
/// the recorder adds the first count to it when it takes a snapshot. There are two such cases. A segment may run
/// straight on into the next, or it may call a quiet method, which is one that cannot throw. Such a call goes to the
/// method's twin, a copy that leaves the counting of its entry to the caller; see <see cref="QuietMethods"/>.
/// </para>
/// <para>
/// A count is derived only where <see cref="Hazards"/> finds nothing that can throw on the way, so it comes to what
/// the increments would have given. The technique is the project's own; see docs/architecture.md.
/// </para>
/// </remarks>
internal sealed class ProbePlan
{
    private readonly Dictionary<MethodDefinition, int> firstCounters = [];
    private readonly HashSet<int> derivedCounters = [];
    private readonly HashSet<(MethodDefinition Caller, int Offset)> certainCalls = [];
    private readonly HashSet<MethodDefinition> quiet = [];

    /// <param name="methods">A module's counted methods, in the order of their counters.</param>
    /// <param name="tuned">Whether to use twins and derived counts. If not, every segment has its own probe.</param>
    public ProbePlan(IReadOnlyList<MethodBlocks> methods, bool tuned)
    {
        Methods = methods;
        NumberCounters();
        if (!tuned)
        {
            return;
        }

        Quiet = QuietMethods.Among(methods);
        quiet.UnionWith(Quiet.Select(method => method.Method));
        foreach (var method in CallersFirst())
        {
            PlanDerivations(method);
        }
    }

    /// <summary>The counted methods, in the order of their counters.</summary>
    public IReadOnlyList<MethodBlocks> Methods { get; }

    /// <summary>The methods that cannot throw, and so get a twin. Each comes after the methods that it calls.</summary>
    public List<MethodBlocks> Quiet { get; } = [];

    /// <summary>The additions that the recorder makes, in order. Each adds counter From to counter To.</summary>
    public List<(int From, int To)> Derivations { get; } = [];

    /// <summary>The number of a segment's counter. Segment 0 counts the calls of the method.</summary>
    public int Counter(MethodDefinition method, int segment = 0) => firstCounters[method] + segment;

    /// <summary>Whether a counter takes its whole count from the segment before it, and so needs no probe.</summary>
    public bool IsDerived(int counter) => derivedCounters.Contains(counter);

    /// <summary>The quiet method that an instruction calls, if its twin is to take the call. Otherwise null.</summary>
    public MethodDefinition? Redirected(Instruction instruction)
    {
        var callee = QuietMethods.RedirectableCallee(instruction);
        return callee is not null && quiet.Contains(callee) ? callee : null;
    }

    /// <summary>
    /// Whether a call to a twin is sure to be made once its segment is entered. If so, the callee's count is derived
    /// from that segment's. If not, the caller has to increment it just before the call.
    /// </summary>
    public bool IsCertain(MethodDefinition caller, Instruction call) => certainCalls.Contains((caller, call.Offset));

    private void NumberCounters()
    {
        var nextCounter = 0;
        foreach (var method in Methods)
        {
            firstCounters[method.Method] = nextCounter;
            nextCounter += method.Blocks.Count;
        }
    }

    // A count must be complete before it is added to another, so every caller of a quiet method comes before it.
    private IEnumerable<MethodBlocks> CallersFirst()
    {
        var notQuiet = Methods.Where(method => !quiet.Contains(method.Method));
        var quietCallersFirst = Enumerable.Reverse(Quiet);
        return notQuiet.Concat(quietCallersFirst);
    }

    private void PlanDerivations(MethodBlocks method)
    {
        var hazards = new Hazards(method.Method, quiet);
        var needOwnProbe = method.JumpTargetsAndHandlerBounds();
        foreach (var block in method.Blocks)
        {
            var counter = Counter(method.Method, block.Index);
            var safeLength = hazards.SafeLength(block);
            DeriveCallees(method.Method, counter, sureToRun: block.Code[..safeLength]);

            var isSureToFinish = safeLength == block.Code.Count;
            if (isSureToFinish && IsSoleWayIntoNext(block, needOwnProbe))
            {
                var nextCounter = counter + 1;
                derivedCounters.Add(nextCounter);
                Derivations.Add((counter, nextCounter));
            }
        }
    }

    private void DeriveCallees(MethodDefinition caller, int counter, ArraySegment<Instruction> sureToRun)
    {
        foreach (var instruction in sureToRun)
        {
            var callee = Redirected(instruction);
            if (callee is not null)
            {
                certainCalls.Add((caller, instruction.Offset));
                Derivations.Add((counter, Counter(callee)));
            }
        }
    }

    /// <summary>Whether a block can only run on into the next one, and nothing else leads there.</summary>
    private static bool IsSoleWayIntoNext(Block block, HashSet<Instruction> needOwnProbe)
    {
        var last = block.Last;
        if (last is null || last.Next is null)
        {
            return false;
        }

        var onlyFallsThrough = last.FallsThrough && last.Targets.Length == 0;
        return onlyFallsThrough && !needOwnProbe.Contains(last.Next);
    }
}
