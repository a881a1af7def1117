using System.Runtime.InteropServices;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using ProfileScaler.Instrumentation.Mapping;
using Validation.Libraries.Measures;

namespace Validation.Libraries.Faults;

/// <summary>One fault that can be switched on, and the position of its segment among those that ran.</summary>
internal sealed record FaultSite(int Number, FaultKind Kind, int Segment);

/// <summary>A copy of a library that holds every fault at once, each behind a switch.</summary>
/// <remarks>
/// This is a mutant schema (Untch, Offutt and Harrold 1993). With no fault on, the copy runs the original's
/// instructions. Each segment also reports to the <see cref="Switchboard"/>.
/// </remarks>
internal sealed class SeededLibrary
{
    private readonly List<FaultSite> sites = [];
    private readonly MethodReference enter;
    private readonly FieldReference activeFault;

    /// <param name="assemblyPath">The original.</param>
    /// <param name="map">Its segments.</param>
    /// <param name="segments">The segments that ran, which are the ones to get faults.</param>
    public SeededLibrary(string assemblyPath, ProgramMap map, IReadOnlyList<RankedSegment> segments)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(RuntimeEnvironment.GetRuntimeDirectory());
        using var module = ModuleDefinition.ReadModule(assemblyPath, new() { AssemblyResolver = resolver });
        enter = module.ImportReference(typeof(Switchboard).GetMethod(nameof(Switchboard.Enter)));
        activeFault = module.ImportReference(typeof(Switchboard).GetField(nameof(Switchboard.ActiveFault)));

        // Code that never ran gets no faults, but a fault can lead into it, so it too must count its steps.
        int neverRan = segments.Count;
        SegmentCount = segments.Count + 1;
        var positionOfId = segments.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        var methods = module.GetTypes().SelectMany(type => type.Methods).ToLookup(Signatures.Of);
        foreach (MappedMethod method in map.Methods)
        {
            // A method that starts with a loop has an empty segment for its entry, whose offset the next one takes.
            Dictionary<int, int> segmentAtOffset = [];
            foreach ((int index, MappedSegment segment) in method.Segments.Index())
            {
                segmentAtOffset[segment.Offset] = positionOfId.GetValueOrDefault(map.IdOf(method, index), neverRan);
            }

            Seed(methods[method.Signature].Single().Body, segmentAtOffset, neverRan);
        }

        using var image = new MemoryStream();
        module.Write(image);
        Image = image.ToArray();
    }

    public byte[] Image { get; }

    /// <summary>How many segment numbers the copy can report.</summary>
    public int SegmentCount { get; }

    public IReadOnlyList<FaultSite> Sites => sites;

    private void Seed(MethodBody body, Dictionary<int, int> segmentAtOffset, int neverRan)
    {
        // A dropped call can leave a local unassigned, which must give the same result on every run.
        body.InitLocals = true;
        body.SimplifyMacros();
        bool isSafe = !Mutations.IsUnsafe(body);
        int segment = neverRan;
        foreach (Instruction original in body.Instructions.ToList())
        {
            List<Instruction> before = [];
            if (segmentAtOffset.TryGetValue(original.Offset, out int starting))
            {
                segment = starting;
                before.AddRange(Instruction.Create(OpCodes.Ldc_I4, segment), Instruction.Create(OpCodes.Call, enter));
            }

            var after = Instruction.Create(OpCodes.Nop);
            Mutation[] mutations = isSafe && segment != neverRan ? [.. Mutations.Of(original, after)] : [];
            foreach (Mutation mutation in mutations)
            {
                var site = new FaultSite(sites.Count, mutation.Kind, segment);
                sites.Add(site);
                before.AddRange(BehindSwitch(site, mutation, after));
            }

            if (before.Count > 0)
            {
                Surround(body, original, before, mutations.Length > 0 ? [after] : []);
            }
        }
    }

    private Instruction[] BehindSwitch(FaultSite site, Mutation mutation, Instruction after)
    {
        var switchedOff = Instruction.Create(OpCodes.Nop);
        return
        [
            Instruction.Create(OpCodes.Ldsfld, activeFault),
            Instruction.Create(OpCodes.Ldc_I4, site.Number),
            Instruction.Create(OpCodes.Bne_Un, switchedOff),
            .. mutation.Code,
            Instruction.Create(OpCodes.Br, after),
            switchedOff,
        ];
    }

    /// <summary>
    /// The original stays as a nop, so that the jumps and handlers that name it lead to the new code.
    /// </summary>
    private static void Surround(MethodBody body, Instruction original, List<Instruction> before, Instruction[] after)
    {
        var moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand) = (original.OpCode, original.Operand);
        (original.OpCode, original.Operand) = (OpCodes.Nop, null);

        int position = body.Instructions.IndexOf(original);
        foreach (Instruction instruction in before.Append(moved).Concat(after))
        {
            position++;
            body.Instructions.Insert(position, instruction);
        }
    }
}
