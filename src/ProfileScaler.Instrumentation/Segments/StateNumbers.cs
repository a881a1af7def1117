using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// How the C# and VB compilers number the states of one state machine.
/// <code>
/// Kind            Not yet started   Suspended at an await   Suspended at a yield
/// iterator        0                 none                    1, 2, 3, ...
/// async method    -1                0, 1, 2, ...            none
/// async iterator  -3                0, 1, 2, ...            -4, -5, -6, ...
/// </code>
/// Other numbers mean that it is running or has finished.
/// </summary>
internal sealed class StateNumbers(TypeDefinition stateMachine)
{
    private const int IteratorStart = 0;
    private const int AsyncMethodStart = -1;
    private const int AsyncIteratorStart = -3;

    // An async iterator implements both interfaces.
    private readonly bool isAsync = Implements(stateMachine, "IAsyncStateMachine");
    private readonly bool isAsyncIterator = Implements(stateMachine, "IAsyncEnumerator`1");

    /// <summary>The state in which <c>MoveNext</c> is first called.</summary>
    public int Initial
    {
        get
        {
            if (isAsyncIterator)
            {
                return AsyncIteratorStart;
            }

            return isAsync ? AsyncMethodStart : IteratorStart;
        }
    }

    /// <summary>Whether a state means that the machine is suspended at an <c>await</c> or <c>yield</c>.</summary>
    public bool IsSuspended(int state) =>
        state switch
        {
            > 0 => true,
            0 => isAsync,
            < 0 => isAsyncIterator && state < AsyncIteratorStart,
        };

    private static bool Implements(TypeDefinition type, string interfaceName) =>
        type.Interfaces.Any(entry => entry.InterfaceType.Name == interfaceName);
}
