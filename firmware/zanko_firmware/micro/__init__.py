"""Any microprocessor, driving a µPD7220."""
