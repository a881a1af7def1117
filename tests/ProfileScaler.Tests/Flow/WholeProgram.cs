using System.Text;

namespace ProfileScaler.Tests.Flow;

/// <summary>
/// Writes a random C# program that mixes ways to call and repeat code. Given "test", it seldom takes a branch and
/// repeats little. Given "field", it nearly always takes one, and repeats all that it can.
/// </summary>
/// <param name="seed">Chooses the program.</param>
/// <param name="onlyBounded">Whether to use only the mechanisms whose repetitions can be proved.</param>
internal sealed class WholeProgram(int seed, bool onlyBounded)
{
    private const int Methods = 14;

    // In each mechanism, # stands for a number that makes its names unique, and @ for the statements that it runs.
    private static readonly Mechanism[] Bounded =
    [
        new("if (Often()) { @ }"),
        new("if (Often()) { @ } else { total--; }"),
        new("for (var i# = 0; i# < 3; i#++) { if (!Often()) break; @ }"),
        new("try { @ if (Sometimes()) throw new IOException(); total++; } catch (IOException) { total--; }"),
        new("try { if (Sometimes()) throw new IOException(); } catch (IOException) { @ }"),
        new("try { total++; } finally { @ }"),
        new(
            "Base# o# = Often() ? new Derived#() : new Base#(); o#.Run();",
            "class Base# { public virtual void Run() { total++; } } "
                + "class Derived# : Base# { public override void Run() { @ } }"
        ),
        new(
            "Twice#(new Struct#());",
            "interface I# { void Run(); } struct Struct# : I# { public void Run() { @ } } "
                + "static void Twice#<T>(T job) where T : I# { job.Run(); job.Run(); }"
        ),
        new("((I#)new Class#()).Run();", "interface I# { void Run() { @ } } class Class# : I#;"),
        new(
            "Static#<Class#>();",
            "interface I# { static abstract void Run(); } class Class# : I# { public static void Run() { @ } } "
                + "static void Static#<T>() where T : I# => T.Run();"
        ),
        new("Action<Key#> a# = _ => { @ }; a#(default); if (Often()) a#(default);", "struct Key#;"),
        new(
            "Async#().GetAwaiter().GetResult();",
            "static async Task Async#() { for (var i = 0; i < 2; i++) { await Task.Yield(); @ } }"
        ),
        new(
            "var e# = Items#().GetEnumerator(); if (e#.MoveNext() && Often()) e#.MoveNext();",
            "static IEnumerable<int> Items#() { yield return 1; @ yield return 2; }"
        ),
        new(
            "if (Often()) total += Table#.Size;",
            "static class Table# { public static readonly int Size; static Table#() { Size = total & 1; } }"
        ),
        new(
            "_ = new Class#(1) + 1;",
            "class Class#(int size) { public static int operator +(Class# left, int right) { @ return right; } }"
        ),
    ];

    private static readonly Mechanism[] Unbounded =
    [
        new(
            "Array.Sort(new Key#[Many]);",
            "struct Key# : IComparable<Key#> { public int CompareTo(Key# other) { @ return 0; } }"
        ),
        new(
            "_ = string.Join(',', new Key#[Many - 1]);",
            "struct Key# { public override string ToString() { @ return null; } }"
        ),
        new(
            "_ = new HashSet<Key#>(new Key#[Many - 1]);",
            "struct Key# { public override int GetHashCode() { @ return 0; } }"
        ),
        new("_ = new Key#[Many].Count(_ => { @ return true; });", "struct Key#;"),
        new("Action<Key#> a# = _ => { @ }; new Key#[Many].ToList().ForEach(a#.Invoke);", "struct Key#;"),
        new("if (Often()) Make<Class#>();", "class Class# { public Class#() { @ } }"),
        new("if (Often()) _ = new Lazy<Class#>().Value;", "class Class# { public Class#() { @ } }"),
        new(
            "if (Often()) Activator.CreateInstance(typeof(Class#), 1);",
            "class Class# { public Class#(int size) { @ } }"
        ),
        new(
            "if (Often()) typeof(Class#).GetMethod(\"Run\").Invoke(null, null);",
            "class Class# { public static void Run() { @ } }"
        ),
        new(
            "if (Often()) { System.Linq.Expressions.Expression<Action> x# = () => Named#(); x#.Compile(true)(); }",
            "static void Named#() { @ }"
        ),
        new("D# d# = Handler#; if (Often()) d# += d#; d#();", "delegate void D#(); static void Handler#() { @ }"),
        new(
            "var s# = Items#(); _ = s#.Count(); if (Often()) _ = s#.Count();",
            "static IEnumerable<int> Items#() { @ yield return 1; }"
        ),
        new("unsafe { delegate*<void> p# = &Pointed#; p#(); }", "static void Pointed#() { @ }"),
        new(
            "if (Often()) total += Table#<int>.Size + Table#<long>.Size;",
            "static class Table#<T> { public static readonly int Size; static Table#() { Size = total & 1; } }"
        ),
        new(
            "try { if (Often()) Replace(); } catch (Exception) when (Filter#()) { }",
            "static bool Filter#() { @ return true; }"
        ),
        new("Recurse#(Many);", "static void Recurse#(int depth) { @ if (depth > 1) Recurse#(depth - 1); }"),
        new(
            "if (Often()) Excluded#();",
            "[System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] "
                + "static void Excluded#() { Called#(); Called#(); } static void Called#() { @ }"
        ),
    ];

    private readonly Random random = new(seed);
    private readonly StringBuilder members = new();
    private int names;

    public string Write()
    {
        for (var method = 0; method < Methods; method++)
        {
            var body = Statement(method, depth: 2) + Statement(method, depth: 1);
            members.Append("static void M").Append(method).Append("() {\n").Append(body).Append("}\n");
        }

        var calls = Enumerable.Range(0, Methods).Select(method => $"try {{ M{method}(); }} catch (Exception) {{ }}");
        return $$"""
            static class P
            {
                static readonly Random Dice = new(1);
                static bool hostile;
                static int total;
                static int Many;

                static void Main(string[] args)
                {
                    hostile = args[0] == "field";
                    Many = hostile ? 3 : 1;
                    for (var demand = 0; demand < 10; demand++) Serve();
                }

                static void Serve()
                {
                    {{string.Join('\n', calls)}}
                }

                static bool Often() => Dice.Next(100) < (hostile ? 98 : 2);
                static bool Sometimes() => Dice.Next(100) < (hostile ? 50 : 2);
                static T Make<T>() where T : new() => new T();
                static void Replace()
                {
                    try { throw new IOException(); } finally { if (hostile) throw new TimeoutException(); }
                }

                {{members}}
            }
            """;
    }

    private string Statement(int method, int depth)
    {
        if (depth == 0)
        {
            // Only the first few methods call others, which keeps the hostile run short.
            var callsAnother = method < Methods / 3 && random.Next(2) == 0;
            return callsAnother ? $"\nM{random.Next(Methods / 3, Methods)}();\n" : "\ntotal++;\n";
        }

        var choices = onlyBounded || random.Next(3) > 0 ? Bounded : Unbounded;
        var mechanism = choices[random.Next(choices.Length)];
        names++;
        var name = $"{names}";
        var inner = Statement(method, depth - 1);
        string Fill(string text) =>
            text.Replace("#", name, StringComparison.Ordinal).Replace("@", inner, StringComparison.Ordinal) + "\n";

        members.Append(Fill(mechanism.Members));
        return Fill(mechanism.Statement);
    }

    private sealed record Mechanism(string Statement, string Members = "");
}
