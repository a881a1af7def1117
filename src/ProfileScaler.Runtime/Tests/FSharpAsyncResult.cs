using System.Reflection;

namespace ProfileScaler.Runtime.Tests;

/// <summary>
/// Follows an F# <c>async { }</c> test. Its method only returns a computation, which the runner starts later. The
/// recorder depends on nothing, so it reaches the test's own FSharp.Core by reflection.
/// </summary>
internal static class FSharpAsyncResult
{
    public static bool Is(object? result) =>
        result?.GetType() is { Namespace: "Microsoft.FSharp.Control", Name: "FSharpAsync`1" };

    /// <summary>
    /// Returns <c>async { try (start (); let! x = computation in returned &lt;- true; return x)
    /// finally end (not returned) }</c>.
    /// </summary>
    public static object Then(object computation, Action start, Action<bool> end)
    {
        var type = computation.GetType();
        var follow = typeof(FSharpAsyncResult).GetMethod(nameof(Follow), BindingFlags.NonPublic | BindingFlags.Static);
        return follow!.MakeGenericMethod(type.GenericTypeArguments[0], type).Invoke(null, [computation, start, end])!;
    }

    private static object Follow<T, TAsync>(TAsync computation, Action start, Action<bool> end)
    {
        var library = typeof(TAsync).Assembly;
        var operators = library.GetType("Microsoft.FSharp.Core.ExtraTopLevelOperators")!;
        var builder = operators.GetProperty("DefaultAsyncBuilder")!.GetValue(null)!;
        var converter = library.GetType("Microsoft.FSharp.Core.FuncConvert")!;

        object Build(string name, Type[] types, params object?[] arguments) =>
            Method(builder.GetType(), name, types).Invoke(builder, arguments)!;

        Func<TAsync> noteStart = () =>
        {
            start();
            return computation;
        };
        var returned = false;
        Func<T, TAsync> noteReturn = value =>
        {
            returned = true;
            return (TAsync)Build("Return", [typeof(T)], [value]);
        };
        Action noteEnd = () => end(!returned);

        var onStart = Method(converter, "FromFunc", [typeof(TAsync)]).Invoke(null, [noteStart]);
        var onReturn = Method(converter, "FromFunc", [typeof(T), typeof(TAsync)]).Invoke(null, [noteReturn]);
        var onEnd = Method(converter, "FromAction", []).Invoke(null, [noteEnd]);
        var started = Build("Delay", [typeof(T)], onStart);
        var noted = Build("Bind", [typeof(T), typeof(T)], started, onReturn);
        return Build("TryFinally", [typeof(T)], noted, onEnd);
    }

    /// <summary>The overload with so many type parameters, made ready for these types.</summary>
    private static MethodInfo Method(Type owner, string name, Type[] types)
    {
        var method = owner
            .GetMethods()
            .First(one => one.Name == name && one.GetGenericArguments().Length == types.Length);
        return types.Length == 0 ? method : method.MakeGenericMethod(types);
    }
}
