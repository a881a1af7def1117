' Each 'max' is the most that its line can run per demand, worked out from the source. There are 4 demands.
Public Module Service
    Private total As Integer

    Private Event Changed(size As Long)

    Sub Main(args As String())
        Dim hostile = args(0) = "field"
        AddHandler Changed, AddressOf OnChanged
        If hostile Then AddHandler Changed, AddressOf OnChanged
        For demand = 1 To 4
            Serve(If(hostile, 6, 1))
        Next
    End Sub

    Private Sub Serve(size As Integer)
        total += Rules.apply(size) ' max 1
        Dim twice = Sub(value As Short)
                        total += value ' max 2
                    End Sub
        twice(1)
        twice(2)
        Pause().Wait()
        If size = 1 Then Return

        Dim kept = Numbers(size)
        total += kept.Sum() + kept.Count(Function(number)
                                             Return number > total ' max unbounded
                                         End Function)
        RaiseEvent Changed(size)
        Dim gauge As IGauge = New FineGauge()
        total += gauge.Level()
    End Sub

    Private Sub OnChanged(size As Long)
        total += 1 ' max unbounded
    End Sub

    Private Async Function Pause() As Task
        Await Task.Yield()
        total += 1 ' max 1
    End Function

    Private Iterator Function Numbers(size As Integer) As IEnumerable(Of Integer)
        Try
            For number = 1 To size
                Yield number ' max unbounded
            Next
        Finally
            total += 1 ' max unbounded
        End Try
    End Function

    Private Interface IGauge
        Function Level() As Integer
    End Interface

    Private Class Gauge
        Implements IGauge

        Overridable Function Read() As Integer Implements IGauge.Level
            Return 1
        End Function
    End Class

    Private Class FineGauge
        Inherits Gauge

        Overrides Function Read() As Integer
            Return total And 1 ' max 1
        End Function
    End Class
End Module
