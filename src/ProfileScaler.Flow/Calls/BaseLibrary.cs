namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Says, by its signature, what a method of .NET can run of its caller's code. A "plain" method runs only the overrides
/// of its own virtual methods, the delegates that it is declared to take, and in a few cases a default constructor.
/// </summary>
/// <remarks>
/// <para>
/// Only what is listed here is plain. Any other method is taken to use reflection, which can only raise a bound.
/// </para>
/// <para>
/// A signature reads <c>Namespace.Outer/Nested::Name`1(Parameters):Result</c>, where a backtick and a number count
/// generic parameters. A plain method needs no further care here: overrides of .NET's methods, and delegates that are
/// passed to .NET, are always exposed, and so have no finite rate unless the user limits their calls.
/// </para>
/// </remarks>
internal static class BaseLibrary
{
    /// <summary>
    /// The namespaces whose methods are plain, unless they show a sign of reflection. Each must match in full.
    /// </summary>
    private static readonly HashSet<string> PlainNamespaces =
    [
        "System",
        "System.Buffers",
        "System.Buffers.Binary",
        "System.Buffers.Text",
        "System.Collections",
        "System.Collections.Concurrent",
        "System.Collections.Frozen",
        "System.Collections.Generic",
        "System.Collections.Immutable",
        "System.Collections.ObjectModel",
        "System.Collections.Specialized",
        "System.Globalization",
        "System.IO",
        "System.Linq",
        "System.Numerics",
        "System.Runtime.CompilerServices",
        "System.Runtime.ExceptionServices",
        "System.Runtime.Intrinsics",
        "System.Runtime.Intrinsics.Arm",
        "System.Runtime.Intrinsics.X86",
        "System.Text",
        "System.Text.RegularExpressions",
        "System.Text.Unicode",
        "System.Threading",
        "System.Threading.Channels",
        "System.Threading.Tasks",
        "System.Threading.Tasks.Sources",
        "Microsoft.FSharp.Collections",
        "Microsoft.FSharp.Control",
        "Microsoft.FSharp.Core",
        "Microsoft.FSharp.Core.CompilerServices",
    ];

    /// <summary>The starts of the signatures that are plain, whatever their namespaces and names suggest.</summary>
    private static readonly string[] PlainMembers =
    [
        "System.Activator::CreateInstance`1(",
        "System.Diagnostics.Debug::",
        "System.Diagnostics.Debug/",
        "System.Diagnostics.Stopwatch::",
        "System.Diagnostics.UnreachableException::",
        "System.Reflection.MemberInfo::get_Name(",
        "System.Runtime.InteropServices.CollectionsMarshal::",
        "System.Runtime.InteropServices.MemoryMarshal::",
        "Microsoft.VisualBasic.CompilerServices.ProjectData::",
    ];

    /// <summary>The parts of a method's name that show reflection, even in a plain namespace.</summary>
    private static readonly string[] SignsOfReflection =
    [
        "::CreateInstance",
        "::CreateDelegate",
        "::InvokeMember",
        "::GetCustomAttribute",
        "::DynamicInvoke",
        "System.AppDomain::Execute",
        "System.AppDomain::Load",
        "System.Linq.Queryable",
        "System.Runtime.CompilerServices.CallSite",
        "Microsoft.FSharp.Control.FSharpEvent",
        "Microsoft.FSharp.Control.FSharpDelegateEvent",
        "Microsoft.FSharp.Control.IDelegateEvent",
        "Microsoft.FSharp.Core.ExtraTopLevelOperators::Print",
        "Microsoft.FSharp.Core.PrintfModule",
        "Dynamic`",
    ];

    /// <summary>The starts of the signatures that can construct a type argument, as <c>new T()</c> does.</summary>
    private static readonly string[] Constructing =
    [
        "System.Activator::CreateInstance`1(",
        "System.Array::Initialize(",
        "System.Lazy`",
        "System.Runtime.CompilerServices.ConditionalWeakTable`2::GetOrCreateValue(",
        "System.Threading.LazyInitializer::",
    ];

    /// <summary>Whether a method is known to use no reflection. False means only that this is not known.</summary>
    public static bool IsPlain(string signature)
    {
        if (StartsWithAny(signature, PlainMembers))
        {
            return true;
        }

        // VB's helpers bind late, by reflection, when they are given an object.
        if (signature.StartsWith("Microsoft.VisualBasic.", StringComparison.Ordinal))
        {
            return !signature.Contains("System.Object", StringComparison.Ordinal);
        }

        var name = signature.Split('(')[0];
        var showsReflection = Array.Exists(SignsOfReflection, sign => name.Contains(sign, StringComparison.Ordinal));
        return !showsReflection && PlainNamespaces.Contains(NamespaceOf(signature));
    }

    /// <summary>
    /// Whether a method can run a default constructor of the program. One that is given a factory uses that instead. A
    /// getter such as <c>Lazy.Value</c> is left out, since the call that made the <c>Lazy</c> already tells.
    /// </summary>
    public static bool Constructs(string signature)
    {
        var takesFactory = signature.Contains("System.Func`", StringComparison.Ordinal);
        var onlyReadsValue = signature.Contains("::get_", StringComparison.Ordinal);
        return StartsWithAny(signature, Constructing) && !takesFactory && !onlyReadsValue;
    }

    /// <summary>
    /// Whether a method is known to run none of its caller's code, and no <c>finally</c> that could throw in place of
    /// an earlier exception. That would make the caller's exception filter run again. False is the safe answer.
    /// </summary>
    public static bool HasNoFinally(string signature)
    {
        // An AggregateException enumerates the sequence that it is given, which may be the caller's code.
        var constructsException =
            signature.StartsWith("System.", StringComparison.Ordinal)
            && signature.Contains("Exception::.ctor(", StringComparison.Ordinal)
            && !signature.StartsWith("System.AggregateException", StringComparison.Ordinal);
        return constructsException || StartsWithAny(signature, ["System.Object::.ctor(", "System.Math::"]);
    }

    private static bool StartsWithAny(string signature, string[] starts) =>
        Array.Exists(starts, start => signature.StartsWith(start, StringComparison.Ordinal));

    private static string NamespaceOf(string signature)
    {
        var outermostType = signature.Split("::")[0].Split('/')[0];
        return outermostType[..Math.Max(0, outermostType.LastIndexOf('.'))];
    }
}
