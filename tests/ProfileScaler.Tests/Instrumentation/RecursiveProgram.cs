using System.Text;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>
/// Writes a random program of recursive methods with many branches. Each branch puts a value in a local and uses it in
/// the next statement. In Release there is no such local, so the value lies on the IL stack where a probe goes.
/// </summary>
/// <remarks>
/// For each method the program prints what every branch computes, how an exception comes through it, and how deep the
/// method can go. Then it prints what reflection finds in its assembly. No method may be inlined: probes change what
/// the JIT inlines, and those of an inlined method can cost its caller a stack slot for each call.
/// </remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Globalization",
    "CA1305",
    Justification = "It formats only small whole numbers that are not negative."
)]
internal sealed class RecursiveProgram(int seed)
{
    public const string DepthMark = "depth ";

    private const int Branches = 32;

    // The values have high bits and fractions that a local of the wrong type would lose.
    private static readonly Kind[] Kinds =
    [
        new("int", "n * -77_000_001", "{0} * 3 - {1}"),
        new("uint", "uint.MaxValue - (uint)n", "{0} / 3 + {1}"),
        new("sbyte", "(sbyte)(-100 - n)", "(sbyte)({0} ^ {1} >> 1)"),
        new("long", "(n + 1L) << 40", "{0} * 3 - {1}"),
        new("ulong", "ulong.MaxValue - (ulong)n", "{0} / 3 + {1}"),
        new("nint", "~(nint)n << 36", "{0} * 3 - {1}"),
        new("float", "n + 0.1f", "{0} / 3 - {1}"),
        new("double", "n + 0.1", "{0} / 3 - {1}"),
        new("bool", "n % 3 == 0", "{0} ^ {1}"),
        new("Narrow", "(Narrow)(200 + n)", "{0} ^ ~{1}"),
        new("Wide", "(Wide)((n + 1L) << 40)", "{0} ^ ~{1}"),
        new("DayOfWeek", "(DayOfWeek)n", "{0} | {1}"),
        new("Outer<string>.Nested", "(Outer<string>.Nested)((n + 1L) << 40)", "{0} | {1}"),
        new("object", "n", "string.Concat({0}, {1})"),
        new("string", "\"s\" + n", "{0} + {1}"),
        new("Node", "new Node(n)", "{0}.With({1})"),
        new("string[]", "[\"a\" + n]", "new[] {{ {0}[0] + {1}.Length }}", "v[0]"),
        new("Small", "new Small(n)", "Small.Join({0}, {1})"),
        new("Large", "new Large(n, \"l\" + n, 0.1)", "Large.Join({0}, {1})"),
        new("decimal", "n + 0.1m", "{0} * 3 - {1}"),
        new("Guid", "new(n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)", "Second({0}, {1})"),
        new("int?", "n % 2 == 0 ? n : null", "Second({0}, {1})"),
        new("KeyValuePair<T, int>", "new(Values<T>.Of(n), n)", "Second({0}, {1})") { Argument = "string" },
        new("T", "Values<T>.Of(n)", "Second({0}, {1})") { Argument = "string" },
        new("T", "Values<T>.Of(n)", "Second({0}, {1})") { Argument = "long" },
        new("T", "Values<T>.Of(n)", "Second({0}, {1})") { Argument = "Large" },
        new("int*", "(int*)((n + 1L) << 40)", "{0} + (long){1} / 1024", "(long)v") { IsOrdinary = false },
        new("ReadOnlySpan<char>", "(\"r\" + n).AsSpan()", "Second({0}, {1})", "v.ToString()") { IsOrdinary = false },
    ];

    // Each declares the local {0}, with the value of the call {1}.
    private static readonly string[] SourcesForAll = ["var {0} = {1};", "var {0} = Pass({1});"];

    private static readonly string[] OrdinarySources =
    [
        "var {0} = Shared.Same({1});",
        "var {0} = Shared.Hold({1}).Value;",
        "var {0} = Shared.Hold({1}).Get();",
        "var {0} = Shared.Row({1})[0];",
        "var {0} = Shared.Slot({1});",
        "var {0} = (TYPE)Shared.Boxed({1});",
        "var {0} = Pointer({1});",
        "ref var {0} = ref Shared.Slot({1});",
        "ref var {0} = ref Shared.Row({1})[0];",
        "ref var {0} = ref Shared.Hold({1}).Value;",
    ];

    private readonly Random random = new(seed);

    /// <summary>The number of recursive methods.</summary>
    public static int Methods => Kinds.Length;

    public string Source()
    {
        var checks = Kinds.Select((kind, index) => $"Case{index}<{kind.Argument}>.Check();");
        return $$"""
            using System.Reflection;
            using System.Runtime.CompilerServices;

            {{string.Join('\n', checks)}}
            Shared.Reflect();

            {{string.Join('\n', Kinds.Select(Class))}}
            {{File.ReadAllText(Support.Repository.TestData("Hosts/Recursion.cs"))}}
            """;
    }

    // A method has one form of branch throughout, so that a form which costs a stack slot costs many.
    private string Class(Kind kind, int index)
    {
        var source = Pick(kind.IsOrdinary ? [.. SourcesForAll, .. OrdinarySources] : SourcesForAll);
        var use = random.Next(7);
        var branches = new StringBuilder();
        for (var branch = 0; branch < Branches; branch++)
        {
            branches.AppendLine($"case {branch}: {{ {Branch(kind, source, use)} }}");
        }

        return $$"""
            static unsafe class Case{{index}}<T>
            {
                static readonly delegate*<{{kind.Type}}, {{kind.Type}}> Pointer = &Pass;
                static string seen;

                public static void Check() =>
                    Shared.Check("{{kind.Type}} {{source}} {{use}}", {{Branches}}, (op, n) => Show(Eval(op, n)) + seen);

                [MethodImpl(MethodImplOptions.NoInlining)]
                static {{kind.Type}} Eval(int op, int n)
                {
                    if (Shared.Stops(op, n)) return Leaf(op & 63);
                    switch (op)
                    {
                        {{branches}}
                        default: Eval(op, n + 1); break;
                    }

                    return Leaf(n & 63);
                }

                [MethodImpl(MethodImplOptions.NoInlining)]
                static {{kind.Type}} Leaf(int n) => {{kind.Leaf}};

                [MethodImpl(MethodImplOptions.NoInlining)]
                static void Note({{kind.Type}} v) => seen = Show(v);

                [MethodImpl(MethodImplOptions.NoInlining)]
                static {{kind.Type}} Second({{kind.Type}} a, {{kind.Type}} b) { Note(a); return b; }

                [MethodImpl(MethodImplOptions.NoInlining)]
                static {{kind.Type}} Pass({{kind.Type}} v) => v;

                static string Show({{kind.Type}} v) => $"{({{kind.Shown}})}";
            }
            """;
    }

    private string Branch(Kind kind, string source, int use)
    {
        string Call() => $"Eval({random.Next(Branches)}, n - 1)";
        string Declare(string name) => Fill(source, name, Call()).Replace("TYPE", kind.Type, StringComparison.Ordinal);
        string Join(string left, string right) => Fill(kind.Join, left, right);
        return use switch
        {
            0 => $"{Declare("left")} return {Join("left", Call())};",
            1 => $"{Declare("left")} {Declare("right")} return {Join("left", "right")};",
            2 => $"{Declare("only")} return Pass(only);",
            3 => $"{Declare("only")} Note(only); break;",
            4 => $"{Declare("left")} var both = {Join("left", Call())}; Note(both); break;",
            5 => $"{Declare("only")} Shared.Collect(); return only;",
            _ => $"try {{ {Declare("only")} Note(only); }} catch (FormatException) {{ throw; }} break;",
        };
    }

    private static string Fill(string form, string first, string second) => string.Format(form, first, second);

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];

    /// <param name="Type">The type that a method returns.</param>
    /// <param name="Leaf">A value of it, made from the number <c>n</c>.</param>
    /// <param name="Join">A value made from two others.</param>
    /// <param name="Shown">What to print for the value <c>v</c>.</param>
    private sealed record Kind(string Type, string Leaf, string Join, string Shown = "v")
    {
        /// <summary>The type that <c>T</c> stands for.</summary>
        public string Argument { get; init; } = "int";

        /// <summary>Whether the type can be boxed, and be a type argument.</summary>
        public bool IsOrdinary { get; init; } = true;
    }
}
