using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class OwnerTests : IDisposable
{
    // A lambda, a closure, a local function, an async lambda and an iterator, nested in each other.
    private const string Body = """
        {
            Func<int> cached = () => 1;
            Func<Task<int>> capturing = async () => { await Task.Yield(); return Local().Sum(k => k + n); };
            return cached() + await capturing();
            IEnumerable<int> Local() { try { yield return n; } finally { Console.Write(n); } }
        }
        """;

    private const string Exclude = "[System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]";

    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Lambdas_local_functions_and_state_machines_are_shown_under_their_owner(OptimizationLevel build)
    {
        var map = MapQueries.MapOf(
            $"namespace N; class C<T> {{ async Task<int> First(int n) {Body}\n async Task<int> Second<U>(int n) {Body} }}",
            build
        );
        var lengths = map
            .Methods.Where(method => method.Length() > 0)
            .GroupBy(method => method.Name, (name, methods) => (name, Math.Round(methods.Sum(MapQueries.Length), 9)));

        Assert.Equal([("N.C.First", 4), ("N.C.Second", 4)], lengths.Order());
    }

    [Fact]
    public void A_local_function_that_is_never_called_is_shown_under_its_owner()
    {
        var map = MapQueries.MapOf(
            "static class C { static void M() { Console.Write(1);\n static int Unused(int[] all) => all.Sum(n => n); } }",
            OptimizationLevel.Debug
        );

        Assert.Equal(
            ["C.M"],
            map.Methods.Where(method => method.Length() > 0).Select(method => method.Name).Distinct()
        );
    }

    [Theory]
    [InlineData($"class C {{ {Exclude} async Task<int> Left(int n) {Body} }}")]
    [InlineData($"{Exclude} class C {{ class Inner {{ async Task<int> Left(int n) {Body} }} }}")]
    [InlineData($"class C {{ {Exclude} Func<int, Task<int>> Left => async n => {Body}; }}")]
    [InlineData($"class C {{ {Exclude} void Left() {{ async Task<int> Unused(int n) {Body} }} }}")]
    public void ExcludeFromCodeCoverage_covers_all_that_is_written_inside(string excluded)
    {
        var map = MapQueries.MapOf($"{excluded}\nclass Kept {{ int M() => 1; }}", OptimizationLevel.Debug);

        Assert.Equal(["Kept.M"], map.Methods.Where(method => method.Length() > 0).Select(method => method.Name));
    }

    [Fact]
    public void ExcludeFromCodeCoverage_on_a_local_function_leaves_its_owner_counted()
    {
        var map = MapQueries.MapOf(
            $"class C {{ Task<int> M() {{ return Left(1);\n {Exclude} async Task<int> Left(int n) {Body} }} }}"
        );

        Assert.StartsWith(
            "C::M(",
            Assert.Single(map.Methods, method => method.Length() > 0).Signature,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("extension(string text)", "int Size", "extension(string text)", "int Other")]
    [InlineData("extension(string)", "static int Size", "extension(string)", "static int Other")]
    [InlineData("extension<T>(List<T> all)", "int Size", "extension<T>(T[] all)", "int Size")]
    [InlineData("extension<T>(List<T> all)", "int Size", "extension(List<int> all)", "int Size")]
    [InlineData("extension<T, U>(Func<T, U> f)", "int Size", "extension<U, T>(Func<T, U> f)", "int Size")]
    [InlineData("extension(string text)", "int Size", "extension(Uri link)", "int Size")]
    [InlineData("extension(ref int number)", "int Size", "extension(in long number)", "int Size")]
    [InlineData("extension(string)", "static int Size", "extension(Uri link)", "int Size")]
    [InlineData("extension<T>(List<T>)", "static int Size", "extension(Uri)", "static int Size")]
    public void ExcludeFromCodeCoverage_on_an_extension_property_covers_that_property_alone(
        string leftBlock,
        string left,
        string keptBlock,
        string kept
    )
    {
        var map = MapQueries.MapOf(
            $$"""
            static class Extras {
                {{leftBlock}} { {{Exclude}} {{left}} { get => new[] { 1 }.Sum(n => n); set => Console.Write(value); } }
                {{keptBlock}} { {{kept}} => 2; }
            }
            """
        );

        var counted = Assert.Single(map.Methods, method => method.Length() > 0);
        Assert.Equal(3, counted.Segments[0].Position?.Span.Line);
    }

    [Theory]
    [InlineData("[App]N.Kept", null)]
    [InlineData("[A*]*.Ke?t", null)]
    [InlineData(null, "[*]N.Left")]
    [InlineData("App", "[App]N.Left`1")]
    public void A_type_filter_follows_the_owner(string? include, string? exclude)
    {
        var source =
            $"namespace N; class Kept {{ async Task<int> M(int n) {Body} }}\nclass Left<T> {{ async Task<int> M(int n) {Body} class Inner {{ int M() => 1; }} }}";
        var assembly = (TestProgram.FromText(scratch, source) with { IsLibrary = true }).CompileTo(scratch["plain"]);

        var map = MapQueries.Instrument(
            new InstrumentationOptions(assembly, scratch["counted"])
            {
                Include = include is null ? [] : [include],
                Exclude = exclude is null ? [] : [exclude],
            }
        );

        Assert.All(map.Methods, method => Assert.StartsWith("N.Kept", method.Signature, StringComparison.Ordinal));
        Assert.Equal(4, map.Length(), precision: 9);
        Assert.Contains(map.UncountedCalls, call =>
            call.Target.StartsWith("System.Console::Write(", StringComparison.Ordinal)
        );
    }

    public void Dispose() => scratch.Dispose();
}
