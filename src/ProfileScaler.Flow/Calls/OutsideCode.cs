using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// What is known of the "code outside": all that runs beside the instrumented code and is not in its maps. It decides
/// which methods such code can call without being handed them.
/// </summary>
/// <remarks>
/// <para>
/// Code outside is harmless only where that is shown: an instrumented entry point runs the program, and the program
/// uses nothing but instrumented assemblies and the plain parts of <see cref="BaseLibrary"/>. Otherwise there is a
/// host, which can call whatever is public, or a library that may use reflection.
/// </para>
/// <para>
/// What is known grows as <c>NoteCall</c> is told of more calls, so a null from either "Why" method holds only once all
/// calls have been noted. Private members are assumed not to be called by reflection: see "What is assumed" in
/// docs/reference/worst-case.md.
/// </para>
/// </remarks>
internal sealed class OutsideCode
{
    private readonly bool hasHost;
    private readonly HashSet<string> targetsSeen = [];

    /// <summary>The first method or assembly that was found to be able to use reflection, if any.</summary>
    private string? reflector;

    /// <summary>The first method that was found to construct a type argument, if any.</summary>
    private string? makerOfTypeArgument;

    /// <param name="assemblies">The instrumented assemblies.</param>
    /// <param name="hasHost">Whether code that is not instrumented runs the program.</param>
    public OutsideCode(IReadOnlyList<AssemblyMap> assemblies, bool hasHost)
    {
        // Where requests are the demands, it is ASP.NET Core that calls the program, and it uses reflection to do so.
        var servesRequests = assemblies.Any(assembly => assembly.CountsRequests());
        this.hasHost = hasHost || servesRequests;
        var references = assemblies.SelectMany(assembly => assembly.References);

        // References leave out .NET itself. Any other library that is not instrumented may use reflection.
        reflector = references.Except(assemblies.Select(assembly => assembly.Name)).FirstOrDefault();
        reflector ??= servesRequests ? "ASP.NET Core" : null;
    }

    /// <summary>Whether code outside might find and invoke a delegate that was not passed to it as one.</summary>
    public bool CanFindDelegates => hasHost || reflector is not null;

    /// <summary>A signature for a message, cut at its parameters or at its first generic part.</summary>
    public static string ShortName(string signature)
    {
        var beforeParameters = signature.Split('(')[0];
        var beforeGenericArity = beforeParameters.Split('`')[0];
        return beforeGenericArity.Replace("::", ".", StringComparison.Ordinal);
    }

    /// <summary>
    /// Notes that an assembly can run a method which is not instrumented, and which is given by its signature.
    /// </summary>
    public void NoteCall(string target, AssemblyMap caller)
    {
        // A map with call facts lists the libraries that it uses, and those were noted at the start. So a
        // target that is no part of .NET (the "platform") tells nothing new: it is in such a library, or it is an
        // excluded or abstract method of the program, whose calls are known.
        var isAccountedFor = caller.HasCallFacts && !Platform.HasMethod(target);

        // Every delegate type has this constructor, which only stores its target and runs nothing.
        var makesDelegate = target.Contains("::.ctor(System.Object,System.IntPtr)", StringComparison.Ordinal);
        if (isAccountedFor || makesDelegate || targetsSeen.Contains(target))
        {
            return;
        }

        targetsSeen.Add(target);
        if (!BaseLibrary.IsPlain(target))
        {
            reflector ??= ShortName(target);
        }

        if (BaseLibrary.Constructs(target))
        {
            makerOfTypeArgument ??= ShortName(target);
        }
    }

    /// <summary>
    /// Why the runtime or the base library can call a method any number of times, to complete "It ...". It is null if
    /// they cannot.
    /// </summary>
    public string? WhyRuntimeCalls(Routine routine)
    {
        if (routine.Map.Kind == MethodKind.Initializer)
        {
            // An initializer is a static constructor. It runs once in a process, which RootFinder allows for, unless
            // its type is generic. The map then gives it the access Runtime. In a map with no call facts, the backtick
            // in the type's name tells.
            var isGeneric = routine.Map.Access == MethodAccess.Runtime || routine.TypeName.Contains('`');
            return isGeneric ? "runs once for each instantiation of its generic type" : null;
        }

        if (routine.Map.Access == MethodAccess.Runtime)
        {
            return "is called by the runtime or by native code";
        }

        if (makerOfTypeArgument is not null && routine.Map.Signature.Contains("::.ctor():", StringComparison.Ordinal))
        {
            return $"is a default constructor, which {makerOfTypeArgument} can run";
        }

        return null;
    }

    /// <summary>
    /// Why a host or reflection can call a method by its name, to complete "It ...". It is null if neither can.
    /// </summary>
    public string? WhyCalledByName(Routine routine)
    {
        // Only the runtime is taken to start a program, or to run a static constructor.
        if (routine.Map.IsEntryPoint || routine.Map.Kind == MethodKind.Initializer)
        {
            return null;
        }

        // Access rises from Private through Reflected, which a serialiser or container can find, to Public. Where it
        // was not recorded, a method is taken to be public unless the compiler made it, since no source can name such a
        // method.
        var hasFacts = routine.Assembly.HasCallFacts;
        var accessIfUnknown = routine.Map.Kind == MethodKind.Ordinary ? MethodAccess.Public : MethodAccess.Private;
        var access = hasFacts ? routine.Map.Access : accessIfUnknown;
        if (hasHost && access >= MethodAccess.Public)
        {
            return hasFacts
                ? "is public, and the program that uses it is not instrumented"
                : "may be public, which an earlier release did not record";
        }

        if (reflector is not null && access >= MethodAccess.Reflected)
        {
            return $"can be found by reflection, which {reflector} may use";
        }

        return null;
    }
}
