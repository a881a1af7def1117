using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class CallTests
{
    private static readonly AssemblyMap Map = MapQueries.MapOf(
        """
        interface IShape { int Area(); int Sides() => 0; }
        interface IScale<T> { T Scale(T value); static abstract T Unit(); }
        abstract class Shape : IShape { public abstract int Area(); public virtual int Name(int n) => 0; public int Plain() => 0; }
        class Square : Shape { public override int Area() => 1; public override int Name(int n) => base.Name(n); public override string ToString() => ""; }
        class Explicit : IShape { int IShape.Area() => 2; }
        class Unrelated { public virtual int Area() => 3; }
        class Provider { public int Area() => 4; }
        class Inheritor : Provider, IShape;
        class Doubler : IScale<int> { public int Scale(int value) => 2 * value; public static int Unit() => 1; }
        class Cell { public Cell(int row, int column) { } }
        static class Calls
        {
            static Cell[,] Grid() => new Cell[3, 3];
            static int Plain(Shape shape) => shape.Plain() + Generic(1) + Generic("");
            static int Generic<T>(T value) => 0;
            static int Virtual(Shape shape, IShape contract) => shape.Area() + contract.Area();
            static int Constrained<T>(T scale) where T : IScale<int> => scale.Scale(T.Unit());
            static Func<int> Create(Shape shape) => shape.Area;
            static int Invoke(Func<int> function) => function();
            static void Pass(List<int> all, Action<int> action) => all.ForEach(action);
            static void Cached(List<int> all) => all.ForEach(n => { });
            static void Group(List<int> all) => all.ForEach(Console.Write);
            static void Closure(List<int> all, int sum) => all.ForEach(n => sum += n);
            static void Repeated(List<int> all, int sum) { while (sum < 9) all.ForEach(n => sum += n); }
            static void Either(List<int> all, Action<int> other) => all.ForEach(all.Count > 0 ? other : n => { });
            static Action<int> saved;
            static void Saved(List<int> all) => all.ForEach(saved ??= all.Add);
            static Action Combine(Action left, Action right) => left + right;
            static async Task Async() => await Task.Yield();
            static IEnumerable<int> Sequence() { yield return 1; }
            static void Once() { foreach (var n in Sequence()) { } }
            static object Kept() => Sequence();
        }
        """
    );

    [Fact]
    public void A_direct_call_names_its_target_by_the_signature_in_the_map()
    {
        Assert.Equal(
            [Direct("Shape::Plain("), Direct("::Generic`1("), Direct("::Generic`1(")],
            CallsIn("Calls::Plain(")
        );
        Assert.Equal([Direct("Shape::Name(")], CallsIn("Square::Name("));
    }

    [Fact]
    public void Making_an_array_of_two_dimensions_calls_no_constructor_of_its_elements() =>
        Assert.Empty(CallsIn("Calls::Grid("));

    [Theory]
    [InlineData("Calls::Virtual(", 0, "Square::Area")]
    [InlineData("Calls::Virtual(", 1, "Explicit::IShape.Area", "Provider::Area", "Square::Area")]
    [InlineData("Calls::Constrained`1(", 0, "Doubler::Unit")]
    [InlineData("Calls::Constrained`1(", 1, "Doubler::Scale")]
    public void A_virtual_call_reaches_every_override(string caller, int position, params string[] expected)
    {
        var (slot, kind) = CallsIn(caller)[position];
        var reached = Map.Overrides.Where(entry => entry.Slot == slot).Select(entry => entry.Method).ToList();

        Assert.Equal(CallKind.Virtual, kind);
        Assert.Equal(expected, reached.Select(signature => signature.Split('(')[0]).Order());
        Assert.Subset(Map.Methods.Select(method => method.Signature).ToHashSet(), reached.ToHashSet());
    }

    [Fact]
    public void An_override_of_a_method_of_the_framework_says_where_its_slot_is() =>
        Assert.Contains(
            new Override(
                "System.Object::ToString():System.String",
                "System.Private.CoreLib",
                "Square::ToString():System.String"
            ),
            Map.Overrides
        );

    [Fact]
    public void Delegates_are_followed_by_their_type()
    {
        Assert.Equal(("Shape::Area():System.Int32", CallKind.CreateDelegate), CallsIn("::Create(")[0]);
        Assert.Equal(["System.Func`1"], Calls("::Create(").First().Delegates);
        Assert.Equal([("System.Func`1", CallKind.InvokeDelegate)], CallsIn("::Invoke("));
        Assert.Equal(["System.Action`1"], Calls("::Pass(").Single().Delegates);
        Assert.Equal([("System.Action", CallKind.CombineDelegates)], CallsIn("::Combine("));
    }

    [Theory]
    [InlineData("::Cached(", true)]
    [InlineData("::Group(", true)]
    [InlineData("::Closure(", true)]
    [InlineData("::Repeated(", true)]
    [InlineData("::Either(", false)]
    [InlineData("::Saved(", false)]
    public void A_new_delegate_names_the_call_that_alone_receives_it(string caller, bool isAlone)
    {
        var receiver = Calls(caller).Single(call => call.Target.Contains("::ForEach(", StringComparison.Ordinal));

        Assert.Equal(
            isAlone ? receiver.Target : null,
            Calls(caller).Single(call => call.Kind == CallKind.CreateDelegate).PassedTo
        );
        Assert.Equal(isAlone, receiver.Delegates.IsEmpty);
    }

    [Fact]
    public void A_state_machine_is_called_by_the_method_that_starts_it()
    {
        var bodies = Map
            .Methods.Where(method => method.Kind == MethodKind.StateMachine)
            .ToDictionary(method => method.Name, method => method.Signature);

        Assert.Contains((bodies["Calls.Async"], CallKind.StateMachine), CallsIn("::Async("));
        Assert.Contains((bodies["Calls.Sequence"], CallKind.Enumerable), CallsIn("::Sequence("));
        Assert.True(Calls("::Once(").First().EnumeratedOnce);
        Assert.False(Calls("::Kept(").Single().EnumeratedOnce);
    }

    private static (string, CallKind) Direct(string callee) => (Map.Method(callee).Signature, CallKind.Direct);

    private static IEnumerable<Call> Calls(string caller) =>
        Map.Method(caller).Segments.SelectMany(segment => segment.Calls);

    private static List<(string Target, CallKind Kind)> CallsIn(string caller) =>
        [.. Calls(caller).Select(call => (call.Target, call.Kind))];
}
