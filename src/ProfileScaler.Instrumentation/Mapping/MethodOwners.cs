using System.Text.RegularExpressions;
using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Where a method's source lies, and whether it is to be counted.</summary>
/// <param name="Owner">The method that holds its source. An ordinary method is its own owner.</param>
/// <param name="Excluded">Whether <c>[ExcludeFromCodeCoverage]</c> applies to it, or to what holds it.</param>
internal sealed record Ownership(MethodDefinition Owner, bool Excluded);

/// <summary>
/// Finds the owner of each method. A compiler moves lambdas, local functions and the bodies of async methods and
/// iterators into methods of their own, here called pieces. A piece's owner is the method that holds its source.
/// </summary>
/// <remarks>
/// Names cannot tell overloads apart, so pieces are traced by what refers to them. Each ordinary method claims the
/// pieces that it uses, then those that they use, and so on. The first claim on a piece stands.
/// </remarks>
internal sealed partial class MethodOwners
{
    private const string Exclusion = "ExcludeFromCodeCoverageAttribute";

    private readonly AttributeScope exclusions = new(Exclusion);
    private readonly bool isAssemblyExcluded;

    // These are the state machines and F# closures, all of whose methods are pieces of one owner.
    private readonly HashSet<TypeDefinition> ownedTypes;
    private readonly Dictionary<MethodDefinition, Ownership> owners = [];

    /// <summary>The pieces that each method refers to. A method that uses none is left out.</summary>
    private readonly Dictionary<MethodDefinition, List<MethodDefinition>> piecesUsed = [];

    public MethodOwners(ModuleDefinition module)
    {
        isAssemblyExcluded = GeneratedCode.HasAttribute(module.Assembly, Exclusion);
        ownedTypes = [.. module.GetTypes().Where(GeneratedCode.BelongsToOneMethod)];
    }

    /// <summary>A method that is waiting to be claimed, and whether the code that uses it is excluded.</summary>
    private readonly record struct Pending(MethodDefinition Method, bool InExcludedCode);

    /// <summary>Notes which pieces a method uses. None of its instructions is kept.</summary>
    public void Read(MethodDefinition method)
    {
        var pieces = PiecesUsedBy(method);
        if (pieces.Count > 0)
        {
            piecesUsed[method] = pieces;
        }
    }

    /// <summary>The ownership of each of the module's methods that has code. They must all have been read.</summary>
    public Dictionary<MethodDefinition, Ownership> Find(IReadOnlyList<MethodDefinition> methods)
    {
        foreach (var method in OrdinaryMethodsFirst(methods))
        {
            if (!owners.ContainsKey(method))
            {
                ClaimFrom(method);
            }
        }

        return owners;
    }

    // False sorts before true. So a piece is still unclaimed at its turn only if no ordinary method leads to it.
    private IEnumerable<MethodDefinition> OrdinaryMethodsFirst(IReadOnlyList<MethodDefinition> methods) =>
        methods.OrderBy(method => ownedTypes.Contains(method.DeclaringType)).ThenBy(GeneratedCode.IsLifted);

    /// <summary>Records one owner for a method, and for all the unclaimed pieces that it leads to.</summary>
    private void ClaimFrom(MethodDefinition root)
    {
        // An unused local function has only its name to go by. That may fit several overloads, and then it is excluded
        // only if they all are.
        var namedOwners = OwnersNamedBy(root);
        var owner = namedOwners.Count > 0 ? namedOwners[0] : root;
        var ownerIsExcluded = namedOwners.Count > 0 && namedOwners.TrueForAll(HasExclusion);

        var pending = new Stack<Pending>();
        pending.Push(new Pending(root, ownerIsExcluded));
        while (pending.Count > 0)
        {
            var (method, inExcludedCode) = pending.Pop();
            if (!method.HasBody || owners.ContainsKey(method))
            {
                continue;
            }

            var excluded = inExcludedCode || HasExclusion(method);
            owners[method] = new Ownership(owner, excluded);
            foreach (var piece in piecesUsed.GetValueOrDefault(method) ?? [])
            {
                pending.Push(new Pending(piece, excluded));
            }
        }
    }

    /// <summary>The methods called Owner, for a piece with a name like <c>&lt;Owner&gt;g__Local|0_0</c>.</summary>
    private static List<MethodDefinition> OwnersNamedBy(MethodDefinition piece)
    {
        var ownerName = OwnerName().Match(piece.Name);
        if (!ownerName.Success)
        {
            return [];
        }

        // A piece may lie in a closure class, which is nested in its owner's type.
        var type = piece.DeclaringType;
        var isClosure = type.IsNested && type.Name.StartsWith("<>", StringComparison.Ordinal);
        var ownerType = isClosure ? type.DeclaringType : type;
        return [.. ownerType.Methods.Where(method => method.Name == ownerName.Value)];
    }

    private List<MethodDefinition> PiecesUsedBy(MethodDefinition method)
    {
        var pieces = new List<MethodDefinition>();
        // All the methods of an owned type are claimed together, so a piece need not claim those of its own type again.
        var typesSeen = new HashSet<TypeDefinition> { method.DeclaringType };
        foreach (var instruction in method.Body.Instructions)
        {
            var type = GeneratedCode.DeclaringTypeInModule(instruction);
            if (type is null)
            {
                continue;
            }

            if (ownedTypes.Contains(type))
            {
                var isFirstUse = typesSeen.Add(type);
                if (isFirstUse)
                {
                    pieces.AddRange(type.Methods);
                }
            }
            else if (instruction.Operand is MethodReference callee && GeneratedCode.IsLifted(callee))
            {
                var lifted = callee.Resolve();
                if (lifted is not null)
                {
                    pieces.Add(lifted);
                }
            }
        }

        return pieces;
    }

    private bool HasExclusion(MethodDefinition method) => isAssemblyExcluded || exclusions.Covers(method);

    // This matches the Owner in the name of a lambda, <Owner>b__0_0, or of a local function, <Owner>g__Local|0_0.
    [GeneratedRegex("(?<=^<).+(?=>[bg]__)")]
    private static partial Regex OwnerName();
}
