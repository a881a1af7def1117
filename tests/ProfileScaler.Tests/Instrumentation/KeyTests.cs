using Microsoft.CodeAnalysis;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class KeyTests
{
    // Each member uses something that the compiler numbers by its place in the file.
    private const string Members = """
        static int Lambdas(int[] all, int n) => all.Sum(k => k + 1) + all.Sum(k => k + n);
        static int Twins(int[] all) => all.Sum(k => k) + all.Sum(k => k);
        static int Local(int n) { return Inner(); int Inner() => n; }
        static int Group(int[] all) => all.Sum(Local);
        static int Generic<T>(T[] all) => all.Count(item => item is null) + all.Count(IsNull);
        static bool IsNull<T>(T item) => item is null;
        static int LocalGroup<T>(T[] all) { return all.Count(Test); static bool Test(T item) => item is null; }
        static async Task<int> Async(int n) { Func<Task<int>> inner = async () => await Task.FromResult(n); return await inner(); }
        static IEnumerable<int> Iterator() { try { yield return 1; } finally { Console.Write(1); } }
        static object Anonymous(int n) => new { Size = n };
        static object Dynamic(dynamic value) => value.Size;
        static object Delegate() => (ref int n) => n;
        static int[] Table() => [1, 2, 3, 4];
        """;

    private const string Added = """

        static int[] AddedTable() => [5, 6, 7, 8, 9];
        static object AddedDelegate() => (out long n, int k) => n = k;
        static async Task<object> Added(int[] all, dynamic value)
        {
            await Task.Yield();
            return new { Other = all.Sum(k => k * 2) + all.Sum(Math.Abs) + all.Sum(k => k * all.Length) + Inner(), value.Size };
            int Inner() => all.Length;
        }

        """;

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void A_key_survives_an_edit_elsewhere_in_the_file(OptimizationLevel build)
    {
        var before = MapQueries.MapOf($"static class C {{ {Members} }}", build).Methods;
        var after = MapQueries
            .MapOf($"static class C {{ {Added} {Members} }}", build)
            .Methods.Select(method => method.Key)
            .ToList();

        Assert.Distinct(after);
        Assert.Empty(
            before
                .Where(method =>
                    method.Name.StartsWith("C.", StringComparison.Ordinal)
                    && !method.Name.Contains('<', StringComparison.Ordinal)
                    && !after.Contains(method.Key)
                )
                .Select(method => method.Signature)
        );
    }

    [Fact]
    public void The_keys_of_file_types_and_of_their_users_are_the_same_in_another_folder()
    {
        const string Source = """
            file class Rules<T> { public class Inner { public static int Sum(int[] all) => all.Sum(n => n + 1); } }
            file record struct Pair(int Left, int Right);
            file interface IRule { bool Holds(); }
            file class Always : IRule { bool IRule.Holds() => true; }
            class User { object M() { var pair = new Pair(1, 2); return Rules<Pair>.Inner.Sum([pair.Left, pair.Right]); } }
            """;

        // Each map is made in a folder of its own.
        var (first, second) = (MapQueries.MapOf(Source), MapQueries.MapOf(Source));

        Assert.NotEqual(first.Method("::Sum(").Signature, second.Method("::Sum(").Signature);
        Assert.Equal(first.Methods.Select(method => method.Key), second.Methods.Select(method => method.Key));
    }

    [Theory]
    [InlineData("int M(int n) => n + 1;", "int M(int n) => n + 2;")]
    [InlineData("int M(int n) => n + 1;", "int M(short n) => n + 1;")]
    [InlineData("bool M(int n) => n < 1;", "bool M(int n) => n <= 1;")]
    [InlineData("double M() => 0.1;", "double M() => 0.10000000000000002;")]
    [InlineData("string M() => \"a\";", "string M() => \"b\";")]
    [InlineData("int M(int n) => Math.Abs(n);", "int M(int n) => Math.Sign(n);")]
    [InlineData("int[] M() => [1, 2, 3, 4];", "int[] M() => [1, 2, 3, 5];")]
    [InlineData("object M() => new List<int>();", "object M() => new List<long>();")]
    [InlineData("int a; double M() => a;", "long a; double M() => a;")]
    [InlineData(
        "int StateMachine_1, StateMachine_2; int M() => StateMachine_1;",
        "int StateMachine_1, StateMachine_2; int M() => StateMachine_2;"
    )]
    [InlineData("void M() { try { M(); } catch (IOException) { } }", "void M() { try { M(); } catch (Exception) { } }")]
    [InlineData("Func<int> F(int n) => () => n + 1;", "Func<int> F(int n) => () => n + 2;", ">b__")]
    [InlineData("async Task F() => await Task.Delay(1);", "async Task F() => await Task.Delay(2);", "::MoveNext(")]
    public void A_key_changes_with_the_code(string before, string after, string method = "::M(") =>
        Assert.NotEqual(
            MapQueries.MapOf($"class C {{ {before} }}").Method(method).Key,
            MapQueries.MapOf($"class C {{ {after} }}").Method(method).Key
        );
}
