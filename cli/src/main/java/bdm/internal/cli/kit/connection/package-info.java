/** One run's target: which pod and board, the connection, its serial port, symbols and statistics. */
package bdm.internal.cli.kit.connection;
