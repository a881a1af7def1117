using System.Text.RegularExpressions;
using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>The method that holds another's source, and whether an attribute there excludes it from coverage.</summary>
internal sealed record Ownership(MethodDefinition Owner, bool Excluded);

/// <summary>Traces lambdas, local functions and state machines back to their owners, by who refers to them.</summary>
internal static partial class MethodOwners
{
    public static Dictionary<MethodDefinition, Ownership> Find(IReadOnlyList<MethodDefinition> methods)
    {
        var ownedTypes = methods
            .Select(method => method.DeclaringType)
            .Distinct()
            .Where(GeneratedCode.BelongsToOneMethod)
            .ToHashSet();

        // Owners come before their pieces, so a piece is a root only if nothing refers to it.
        var owners = new Dictionary<MethodDefinition, Ownership>();
        foreach (
            var root in methods
                .OrderBy(method => (ownedTypes.Contains(method.DeclaringType), GeneratedCode.IsLifted(method)))
                .Where(method => !owners.ContainsKey(method))
        )
        {
            var named = NamedBy(root);
            var pending = new Stack<(MethodDefinition Method, bool Excluded)>([
                (root, named.Count > 0 && named.TrueForAll(IsExcluded)),
            ]);
            while (pending.TryPop(out var next))
            {
                if (!next.Method.HasBody || owners.ContainsKey(next.Method))
                {
                    continue;
                }

                var excluded = next.Excluded || IsExcluded(next.Method);
                owners[next.Method] = new Ownership(named.FirstOrDefault(root), excluded);
                foreach (var piece in PiecesUsedBy(next.Method, ownedTypes))
                {
                    pending.Push((piece, excluded));
                }
            }
        }

        return owners;
    }

    // An unused local function has its owner's name within its own, though that cannot tell overloads apart.
    private static List<MethodDefinition> NamedBy(MethodDefinition piece)
    {
        var type = piece.DeclaringType is { IsNested: true, Name: ['<', '>', ..] } closure
            ? closure.DeclaringType
            : piece.DeclaringType;
        return OwnerName().Match(piece.Name) is { Success: true } name
            ? [.. type.Methods.Where(method => method.Name == name.Value)]
            : [];
    }

    private static IEnumerable<MethodDefinition> PiecesUsedBy(
        MethodDefinition method,
        HashSet<TypeDefinition> ownedTypes
    )
    {
        var seen = new HashSet<TypeDefinition> { method.DeclaringType };
        return method.Body.Instructions.SelectMany(
            IEnumerable<MethodDefinition> (instruction) =>
                GeneratedCode.LocalTypeOf(instruction) switch
                {
                    { } type when ownedTypes.Contains(type) => seen.Add(type) ? type.Methods : [],
                    not null
                        when instruction.Operand is MethodReference callee
                            && GeneratedCode.IsLifted(callee)
                            && callee.Resolve() is { } lifted => [lifted],
                    _ => [],
                }
        );
    }

    private static bool IsExcluded(MethodDefinition method)
    {
        List<ICustomAttributeProvider> scopes = [method, method.Module.Assembly];
        if (method.IsSpecialName)
        {
            scopes.AddRange(
                method.DeclaringType.Properties.Where(property =>
                    property.GetMethod == method || property.SetMethod == method
                )
            );
            scopes.AddRange(
                method.DeclaringType.Events.Where(entry => entry.AddMethod == method || entry.RemoveMethod == method)
            );
        }

        for (var type = method.DeclaringType; type is not null; type = type.DeclaringType)
        {
            scopes.Add(type);
        }

        return scopes.Exists(scope => GeneratedCode.Has(scope, "ExcludeFromCodeCoverageAttribute"));
    }

    [GeneratedRegex("(?<=^<).+(?=>[bg]__)")]
    private static partial Regex OwnerName();
}
