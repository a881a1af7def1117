using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Goes through a module's code with only one method's instructions in memory at a time.</summary>
/// <remarks>
/// Cecil decodes a body, with its symbols, when it is first asked for, and then keeps it. In that form the code of a
/// large assembly takes hundreds of megabytes, and to decode it again costs less than to have the collector carry it.
/// </remarks>
internal static class MethodBodies
{
    /// <summary>
    /// The module's methods that have any instructions, in the order of its metadata. Each is released when the next is
    /// asked for, so the caller must not change it.
    /// </summary>
    public static IEnumerable<MethodDefinition> In(ModuleDefinition module)
    {
        var methods = module.GetTypes().SelectMany(type => type.Methods);
        return OneAtATime(methods.Where(method => method.HasBody && method.Body.Instructions.Count > 0));
    }

    /// <summary>Gives each method, and releases it when the next is asked for. The caller must not change it.</summary>
    public static IEnumerable<MethodDefinition> OneAtATime(IEnumerable<MethodDefinition> methods)
    {
        foreach (var method in methods)
        {
            yield return method;
            Release(method);
        }
    }

    /// <summary>Has Cecil forget a method's body and symbols, and with them any change that was made to them.</summary>
    public static void Release(MethodDefinition method)
    {
        var symbols = method.DebugInformation;
        var areEmpty = !symbols.HasSequencePoints && symbols.Scope is null && !method.HasCustomDebugInformations;
        method.Body = null;

        // Empty symbols hold on to no instruction, and a PDB may not give them again. BodyFeeder needs every method to
        // have some.
        if (areEmpty)
        {
            method.DebugInformation = symbols;
        }
    }
}
